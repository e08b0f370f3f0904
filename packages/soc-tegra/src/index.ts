import type { ChipDescription } from '@sdk/sim';
import { tegra186 } from './tegra186/index.js';
import { tegra194 } from './tegra194/index.js';
import { tegra234 } from './tegra234/index.js';

export const tegraChips: readonly ChipDescription[] = [tegra186, tegra194, tegra234];
