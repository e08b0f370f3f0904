import { DeviceError, mapRange, Scope } from '@sdk/core';
import type { AspmState } from '@sdk/pci';
import { GENERATIONS } from '../../binding/chip.js';
import { TIMER_CONTROL } from '../../registers/core.js';
import { CONTROL, DBI_BASE, IATU_BASE, MODE, MODE_TYPE, UPHY_COMMAND, UPHY_SERVICE } from '../../registers/tegra.js';
import { advertiseAspm } from '../aspm.js';
import { BEST_GEN, DwcCore } from '../core.js';
import type { Resources } from './resources.js';
import { noteUphyUser } from './uphy-users.js';

const GEN1_CLOCK_HZ = 62_500_000;
const SLOT_POWER_US = 100_000;
/** By their bit in nvidia,disable-aspm-states. */
const ASPM_BITS: readonly AspmState[] = ['L0s', 'L1', 'L1.1', 'L1.2'];

export const coreClockFor = (gen: number): number => GEN1_CLOCK_HZ * 2 ** (Math.max(gen, 1) - 1);

/** A controller that is powered, and how to switch it off. */
export interface Powered {
  readonly core: DwcCore;
  /** Also happens when the device is released. */
  readonly powerDown: () => void;
}

/** Takes the controller from off to where its link could train. If that fails, it is off again. */
export function powerUp(resources: Resources, mode: keyof typeof MODE_TYPE): Powered {
  const { device, appl, dbi, iatu, clock, resets } = resources;
  const scope = Scope.attempt((undo) => {
    device.pm.get();
    undo.defer(() => device.pm.put());
    enableUphy(resources, mode, undo);
    const supplies = mode === 'rootPort' ? [...resources.slotSupplies, resources.sidebandSupply] : [];
    for (const each of [...supplies, clock]) {
      each.enable();
      undo.defer(() => each.disable());
    }
    if (supplies.length > 1) device.delay(SLOT_POWER_US);
    undo.defer(() => resets.apb.assert());
    resets.apb.deassert();
    for (const phy of resources.phys) {
      phy.init();
      undo.defer(() => phy.exit());
      phy.powerOn();
      undo.defer(() => phy.powerOff());
    }

    appl.write(MODE, { type: MODE_TYPE[mode] });
    appl.writeRaw(DBI_BASE, Number(BigInt.asUintN(32, dbi.address)));
    appl.writeRaw(IATU_BASE, Number(BigInt.asUintN(32, iatu.address)));
    appl.modify(CONTROL, { cardPresent: 1 });
    undo.defer(() => resets.core.assert());
    resets.core.deassert();
  });

  const powerDown = () => {
    withdraw();
    for (const failure of scope.close()) device.log('error', `while powering down: ${failure.message}`);
  };
  const withdraw = device.scope.defer(powerDown);
  try {
    return { core: configureCore(resources), powerDown };
  } catch (error) {
    powerDown();
    throw error;
  }
}

function enableUphy(
  { device, bpmp, id, generation, binding }: Resources,
  mode: keyof typeof MODE_TYPE,
  undo: Scope,
): void {
  const node = device.requireNode();
  const ask = (command: number, flag = 0) => bpmp.request(UPHY_SERVICE, [command << 16, (id & 0xff) | (flag << 8)]);
  const demand = (command: number, property: string, what: string, fix: string) => {
    try {
      ask(command, 1);
    } catch (error) {
      if (!DeviceError.is(error, 'EINVAL')) throw error;
      const message = `the BPMP refuses to ${what} for controller ${id}`;
      throw DeviceError.of('EINVAL', { id: 'pcie-uphy-refused', message, at: { node, property }, fix, symptom: true });
    }
  };

  if (id !== GENERATIONS[generation].alwaysEnabled) {
    demand(UPHY_COMMAND.controllerState, binding.idProperty, 'enable the UPHY', "give this controller's own ID");
    undo.defer(() => ask(UPHY_COMMAND.controllerState, 0));
    noteUphyUser(device, id, undo);
  }
  const external = 'nvidia,enable-ext-refclk';
  if (generation === 'tegra194' ? mode === 'endpoint' : node.has(external)) {
    const fix = 'take an external reference clock only on a controller that can be an endpoint';
    demand(UPHY_COMMAND.pllOn, external, 'lock the PLL to an external clock', fix);
    undo.defer(() => ask(UPHY_COMMAND.pllOff));
  }
}

function configureCore({ device, dbi, iatu, clock, binding }: Resources): DwcCore {
  const node = device.requireNode();
  const time = (name: string) => node.u32(`nvidia,aspm-${name}${binding.timeSuffix}`) ?? 0;
  const gen = node.u32(binding.speedProperty) ?? 0;
  // Linux refuses each unaligned access, and so finds no iATU.
  if (dbi.address % 4n !== 0n) throw new DeviceError('EINVAL', 'the DBI is not at a multiple of 4');
  const core = new DwcCore(device, {
    dbi: mapRange(device, dbi),
    iatu: { registers: mapRange(device, iatu), size: Number(iatu.size) },
    // NVIDIA's 4.9 kernel falls back on the slowest speed, and later ones on the fastest.
    maxGen: binding.isDraft && (gen < 1 || gen > BEST_GEN) ? 1 : gen,
  });
  const disabled = node.u32('nvidia,disable-aspm-states') ?? 0;
  const withheld = ASPM_BITS.filter((_, bit) => disabled & (1 << bit));
  advertiseAspm(core, {
    withheld: binding.usesClkreq(node) ? withheld : [...withheld, 'L1.1', 'L1.2'],
    restoreUs: time('cmrt'),
    powerOnUs: time('pwr-on-t'),
    l0sEntranceUs: time('l0s-entrance-latency'),
  });
  if (node.has('nvidia,update-fc-fixup')) core.dbi.modify(TIMER_CONTROL, { ackNakDelay: 1 });
  clock.setRate(coreClockFor(BEST_GEN));
  return core;
}
