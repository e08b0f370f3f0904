import { tegraLineNames } from '@sdk/gpio-tegra186';
import type { ChipDescription, Subsystem } from '@sdk/sim';
import { pinFunctions } from './pin-functions.js';
import { gpioMacro } from './rules/gpio-macros.js';
import * as tegra114 from './tegra114/index.js';
import * as tegra124 from './tegra124/index.js';
import * as tegra186 from './tegra186/index.js';
import * as tegra194 from './tegra194/index.js';
import * as tegra20 from './tegra20/index.js';
import * as tegra210 from './tegra210/index.js';
import * as tegra234 from './tegra234/index.js';
import * as tegra30 from './tegra30/index.js';

const MOST_LINES = 256;

function gpioLineNames(compatible: readonly string[]): Map<number, string> | undefined {
  const names = tegraLineNames(compatible);
  if (!names) return undefined;
  const ids = Array.from({ length: MOST_LINES }, (_, id) => id);
  return new Map(ids.flatMap((id) => (names.nameOf(id) === undefined ? [] : [[id, names.nameOf(id) ?? ''] as const])));
}

function chip(
  name: string,
  silicon: { readonly subsystems: readonly Subsystem[] },
  memoryBase?: number,
): ChipDescription {
  return {
    name,
    compatible: [`nvidia,${name}`],
    kconfig: `ARCH_TEGRA_${name.replace('tegra', '').replace(/^(\d)0$/, '$1x')}_SOC`,
    knownCompatibles: /^nvidia,tegra/,
    ...(memoryBase !== undefined && { memoryBase }),
    subsystems: silicon.subsystems,
    gpioLineNames,
    gpioMacro,
    pinFunctions,
  };
}

/** Tegra20 to Tegra234. */
export const tegraChips: readonly ChipDescription[] = [
  chip('tegra20', tegra20, 0x0010_0000),
  chip('tegra30', tegra30),
  chip('tegra114', tegra114),
  chip('tegra124', tegra124),
  // Tegra124 with other CPUs.
  chip('tegra132', tegra124),
  chip('tegra210', tegra210),
  chip('tegra186', tegra186),
  chip('tegra194', tegra194),
  chip('tegra234', tegra234),
];
