import { tegraLineNames } from '@sdk/gpio-tegra186';
import type { ChipDescription } from '@sdk/sim';
import { pinFunctions } from './pin-functions.js';
import { tegra114 } from './tegra114/index.js';
import { tegra124, tegra132 } from './tegra124/index.js';
import { tegra186 } from './tegra186/index.js';
import { tegra194 } from './tegra194/index.js';
import { tegra20 } from './tegra20/index.js';
import { tegra210 } from './tegra210/index.js';
import { tegra234 } from './tegra234/index.js';
import { tegra30 } from './tegra30/index.js';

const MOST_LINES = 256;

function gpioLineNames(compatible: readonly string[]): Map<number, string> | undefined {
  const names = tegraLineNames(compatible);
  if (!names) return undefined;
  const ids = Array.from({ length: MOST_LINES }, (_, id) => id);
  return new Map(ids.flatMap((id) => (names.nameOf(id) === undefined ? [] : [[id, names.nameOf(id) ?? ''] as const])));
}

/** Tegra20 to Tegra234. */
export const tegraChips: readonly ChipDescription[] = [
  tegra20,
  tegra30,
  tegra114,
  tegra124,
  tegra132,
  tegra210,
  tegra186,
  tegra194,
  tegra234,
].map((chip) => ({ ...chip, gpioLineNames, pinFunctions }));
