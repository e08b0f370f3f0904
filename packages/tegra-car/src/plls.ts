import { bit, field } from '@sdk/core';
import type { CarChip } from './clock-ids.js';
import type { Pll } from './clock-tree.js';
import { flag, pllBase } from './registers.js';

const MHZ = 1_000_000;
const POWERS_OF_TWO = [1, 2, 4, 8, 16, 32, 64, 128];
const COMMON_FIELDS = { enable: bit(30), m: field(4, 0), n: field(17, 8), p: field(22, 20) };

/** Most PLLs show their lock in the base register, and have their switches 12 bytes on. */
function wiring(name: string, offset: number, fields: Partial<typeof COMMON_FIELDS>, detector: number, iddq?: number) {
  return {
    base: pllBase(name, offset, { ...COMMON_FIELDS, ...fields }),
    lock: flag(`${name}_BASE`, offset, 27),
    lockDetector: flag(`${name}_MISC`, offset + 12, detector),
    iddq: iddq === undefined ? undefined : flag(`${name}_MISC`, offset + 12, iddq),
  };
}

/** The peripherals' PLL. */
export function pllP(chip: CarChip): Pll {
  const common = { hz: (chip === 'tegra20' ? 216 : 408) * MHZ, runsFromBoot: true };
  if (chip === 'tegra210') {
    const fields = { m: field(7, 0), n: field(17, 10), p: field(24, 20) };
    return { ...common, ...wiring('PLLP', 0xa0, fields, 18, 3), dividers: [1], vco: [350, 700] };
  }
  const vco = chip === 'tegra20' || chip === 'tegra30' ? ([20, 1400] as const) : ([200, 700] as const);
  return { ...common, ...wiring('PLLP', 0xa0, {}, 18), dividers: POWERS_OF_TWO, vco };
}

/** USB 2's PLL. */
export function pllU(chip: CarChip): Pll {
  const hz = 480 * MHZ;
  if (chip === 'tegra210') {
    const fields = { m: field(7, 0), n: field(15, 8), p: field(20, 16) };
    return { hz, ...wiring('PLLU', 0xc0, fields, 29, 31), dividers: [1], vco: [350, 700] };
  }
  const lowest = chip === 'tegra20' || chip === 'tegra30' ? 48 : 480;
  return { hz, ...wiring('PLLU', 0xc0, { p: bit(20) }, 22), dividers: [2, 1], vco: [lowest, 960] };
}

/** The display's PLL. */
export function pllD(chip: CarChip): Pll {
  const common = { hz: 594 * MHZ, tunable: true, dividers: POWERS_OF_TWO };
  if (chip === 'tegra210') {
    return { ...common, ...wiring('PLLD', 0xd0, { m: field(7, 0), n: field(18, 11) }, 18, 20), vco: [750, 1500] };
  }
  const lowest = chip === 'tegra20' || chip === 'tegra30' ? 40 : 500;
  return { ...common, ...wiring('PLLD', 0xd0, {}, 22), vco: [lowest, 1000] };
}

/** The 100 MHz reference of PCIe, SATA and USB 3. */
export function pllE(chip: CarChip): Pll {
  const isEarly = chip === 'tegra20' || chip === 'tegra30';
  const isLast = chip === 'tegra210';
  const p = isEarly ? field(21, 16) : field(isLast ? 28 : 27, 24);
  const steps = isLast
    ? [1, 2, 3, 4, 5, 6, 8, 9, 10, 12, 15, 16, 18, 20, 24, 30, 32]
    : [1, 2, 3, 4, 5, 6, 8, 10, 12, 16, 12, 16, 20, 24, 32];
  return {
    base: pllBase('PLLE', 0xe8, { enable: bit(isLast ? 31 : 30), m: field(7, 0), n: field(15, 8), p }),
    lock: flag('PLLE_MISC', 0xec, 11),
    lockDetector: flag('PLLE_MISC', 0xec, 9),
    iddq: isEarly ? undefined : flag('PLLE_MISC', 0xec, 13),
    dividers: isEarly ? Array.from({ length: p.max + 1 }, (_, value) => value) : steps,
    vco: [isEarly ? 1200 : 1600, isLast ? 2500 : 2400],
    hz: 100 * MHZ,
  };
}
