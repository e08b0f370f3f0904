import type { ChipDescription } from '@sdk/sim';
import { tegra114 } from './tegra114/index.js';
import { tegra124, tegra132 } from './tegra124/index.js';
import { tegra186 } from './tegra186/index.js';
import { tegra194 } from './tegra194/index.js';
import { tegra20 } from './tegra20/index.js';
import { tegra210 } from './tegra210/index.js';
import { tegra234 } from './tegra234/index.js';
import { tegra30 } from './tegra30/index.js';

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
];
