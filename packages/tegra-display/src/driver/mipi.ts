import { getClock, type Clock } from '@sdk/clock';
import { DeviceError, driverWithVariants, mapRegisters, Providers, UseCount } from '@sdk/core';
import type { Device, Driver, Kernel, RegisterWindow, Scope, Service } from '@sdk/core';
import { MIPI_VARIANTS, type MipiVariant } from '../mipi-variants.js';
import { BIAS_CLAMP, BIAS_DRIVE, BIAS_REGULATOR, CAL_CONTROL, CAL_STATUS, clockLane, dataLanes } from '../registers.js';

/** The pads that a consumer names in `nvidia,mipi-calibrate`. */
export interface MipiPads {
  readonly mask: number;
  /** Calibrates them, and keeps their bias powered until `scope` closes. ETIMEDOUT if it never finishes. */
  calibrate(scope: Scope): void;
}

const LIST = { property: 'nvidia,mipi-calibrate', cells: '#nvidia,mipi-calibrate-cells' };

const CALIBRATORS: Service<Providers<MipiPads>, Kernel> = {
  name: 'tegra-display.mipi',
  create: () => new Providers({ noun: 'pad calibration', list: LIST, whenUnlisted: 'ENOENT' }),
};

/** Defers until the calibration block has probed, and is ENODEV if that block is disabled. */
export function getMipiPads(device: Device): MipiPads {
  try {
    return device.kernel.service(CALIBRATORS).get(device).item;
  } catch (error) {
    const missing = DeviceError.is(error) ? error.missing : undefined;
    if (typeof missing?.supplier !== 'object' || !device.kernel.topology.disabledAncestorOf(missing.supplier))
      throw error;
    throw new DeviceError('ENODEV', 'its pad calibration is disabled', { missing });
  }
}

class Calibrator {
  private readonly bias: UseCount;

  constructor(
    private readonly device: Device,
    private readonly variant: MipiVariant,
    private readonly regs: RegisterWindow,
    private readonly clock: Clock,
  ) {
    this.bias = new UseCount(device.kernel, `bias pad of ${device.name}`, {
      start: (scope) => {
        this.clock.source.users.use(scope);
        this.powerBias(true);
      },
      stop: () => this.powerBias(false),
    });
  }

  calibrate(mask: number, scope: Scope): void {
    const { regs, variant } = this;
    this.bias.use(scope);
    regs.write(BIAS_DRIVE, variant.drive);
    regs.modify(BIAS_REGULATOR, { auxLevel: variant.biasLevel, clampLevel: variant.biasLevel });
    this.select(mask);
    regs.modify(CAL_CONTROL, { noiseFilter: 10, prescale: 2, clockOverride: variant.clockOverride });
    regs.write(CAL_STATUS, { done: 1 });
    regs.modify(CAL_CONTROL, { start: 1 });
    regs.poll(CAL_STATUS, ({ active, done }) => !active && done === 1, {
      timeoutUs: 250_000,
      what: `${this.device.name} to calibrate its pads`,
    });
  }

  /** Pads can share a clock lane, so all are cleared before any is selected. */
  private select(mask: number): void {
    const { regs } = this;
    const { pads, dataTrim, clockTrim } = this.variant;
    for (const { data, clock } of pads) {
      regs.write(dataLanes(data), {});
      if (clock) regs.write(clockLane(clock), {});
    }
    for (const { data, clock } of pads.filter((_, index) => mask & (1 << index))) {
      regs.write(dataLanes(data), { select: 1, ...dataTrim });
      if (clock) regs.write(clockLane(clock), { select: 1, ...clockTrim });
    }
  }

  private powerBias(on: boolean): void {
    const poweredDown = Number(!on);
    this.regs.modify(BIAS_CLAMP, { poweredDown, reference: Number(on && this.variant.needsClampReference) });
    this.regs.modify(BIAS_REGULATOR, { poweredDown });
  }
}

/** The block that calibrates the CSI and DSI pads of Tegra114 to Tegra210. */
export const mipiCalibrationDriver: Driver = driverWithVariants({
  name: 'tegra-mipi',
  kconfig: { symbols: ['TEGRA_HOST1X'] },
  variants: MIPI_VARIANTS,
  properties: [LIST.cells],
  probe(device, variant) {
    const calibrator = new Calibrator(device, variant, mapRegisters(device), getClock(device));
    device.kernel
      .service(CALIBRATORS)
      .add(device, ({ args: [mask = 0] }) => ({ mask, calibrate: (scope) => calibrator.calibrate(mask, scope) }));
  },
});
