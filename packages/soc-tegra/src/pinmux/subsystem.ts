import { getRange, mapRegisters, requireRangeOrCrash, type Device, type Driver } from '@sdk/core';
import type { Subsystem } from '@sdk/sim';
import { CONTROLLERS } from '../pads/chip-pads.js';
import { bindPins } from './bind.js';
import { PinmuxModel } from './model.js';
import { PAD } from './registers.js';

/** What Linux does with each device's pin states before its probe. */
export const pinStates: Subsystem = { blocks: [], drivers: [], beforeProbe: bindPins, build() {} };

/** Linux touches the registers only as it applies a state. */
function hasUsers(controller: Device): boolean {
  const { devices, topology } = controller.kernel;
  return [...devices].some(
    ({ node, status }) =>
      node &&
      status !== 'disabled' &&
      topology
        .linksOf(node)
        .some(({ kind, provider }) => kind === 'pinctrl' && topology.ownerOf(provider) === controller),
  );
}

/** The main and always-on pin controllers of Tegra194 and Tegra234. `size` is that of the first. */
export function pinControllers(chip: string, size: number): Subsystem {
  const blocks = Object.entries(CONTROLLERS).map(([name, address]) => ({
    name,
    compatible: [`nvidia,${chip}-${name}`],
    regs: [{ address, size: name === 'pinmux' ? size : 0x4000 }],
  }));
  // The pads' model starts with every default state applied, so there is nothing left to write.
  const driver: Driver = {
    name: 'tegra-pinctrl',
    kconfig: { symbols: [], needsChip: true },
    compatible: blocks.flatMap(({ compatible }) => compatible),
    probe(device) {
      for (let index = 0; getRange(device, { index, optional: true }); index++) {
        const registers = mapRegisters(device, { index });
        if (index === 0 && hasUsers(device)) registers.read(PAD);
      }
      if (hasUsers(device)) requireRangeOrCrash(device);
    },
  };
  return {
    blocks,
    drivers: [driver],
    build(sim) {
      for (const { name } of blocks) new PinmuxModel(sim.block(name));
    },
  };
}
