import { mapRegisters, UseCount, type Device, type RegisterWindow, type Scope } from '@sdk/core';
import type { PhyLayout, SamsungPhy, SamsungPhyBlock, SamsungPhyConfig } from '../config.js';
import { PHY_CONTROL, UPHYPWR, UPHYRST, USB_CFG } from '../registers.js';
import { mapSyscon, PMU, SYSREG } from './syscon.js';

const RESET_US = 10;
const START_US = 80;

/** The registers of all the PHYs, and counts of who needs each circuit. */
export class PhyBlock implements SamsungPhyBlock {
  readonly regs: RegisterWindow;
  reference = 0;
  private readonly pmu: RegisterWindow;
  private readonly sysreg: RegisterWindow | undefined;
  private readonly counts = new Map<string, UseCount>();

  constructor(
    readonly device: Device,
    private readonly config: SamsungPhyConfig,
  ) {
    this.regs = mapRegisters(device);
    this.pmu = mapSyscon(device, PMU);
    this.sysreg = config.hasModeSwitch ? mapSyscon(device, SYSREG) : undefined;
  }

  /** Starts a PHY for a consumer, after those that it uses. */
  start(phy: SamsungPhy, scope: Scope): void {
    phy.claim?.(this, scope);
    for (const each of [...this.config.phys.filter(({ name }) => phy.uses?.includes(name)), phy]) {
      this.share(`circuits of PHY ${each.name}`, scope, (own) => each.powerOn(this, each, own));
    }
  }

  powerUp({ powerBits, resetBits }: PhyLayout, scope: Scope): void {
    const { regs, device } = this;
    regs.writeRaw(UPHYPWR, regs.readRaw(UPHYPWR) & ~powerBits);
    scope.defer(() => regs.writeRaw(UPHYPWR, regs.readRaw(UPHYPWR) | powerBits));
    regs.writeRaw(UPHYRST, regs.readRaw(UPHYRST) | resetBits);
    device.delay(RESET_US);
    regs.writeRaw(UPHYRST, regs.readRaw(UPHYRST) & ~resetBits);
    device.delay(START_US);
  }

  /** Counted, since two PHYs may have one control. */
  liftIsolation({ isolation }: PhyLayout, scope: Scope): void {
    if (isolation === undefined) return;
    const control = PHY_CONTROL.at(isolation);
    this.share(`PHY control ${isolation}`, scope, (own) => {
      this.pmu.modify(control, { enable: 1 });
      own.defer(() => this.pmu.modify(control, { enable: 0 }));
    });
  }

  switchPinsTo(side: 'host' | 'device'): void {
    this.sysreg?.modify(USB_CFG, { host: Number(side === 'host') });
  }

  private share(name: string, scope: Scope, start: (scope: Scope) => void): void {
    const count = this.counts.get(name) ?? new UseCount(this.device.kernel, name, { start });
    this.counts.set(name, count);
    count.use(scope);
  }
}
