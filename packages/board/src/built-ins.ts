// The one place where the generic layers name a chip or a vendor. `npm run new-soc` adds to it.
import { uBoot } from '@sdk/diagnosis';
import * as jetsonLinux from '@sdk/jetson-linux';
import * as parts from '@sdk/parts';
import type { Plugin } from '@sdk/run';
import * as exynos4 from '@sdk/soc-exynos4';
import * as jz4740 from '@sdk/soc-jz4740';
import * as rcarGen2 from '@sdk/soc-rcar-gen2';
import * as tegra from '@sdk/soc-tegra';
import * as socRockchip from '@sdk/soc-rockchip';
import * as socImx from '@sdk/soc-imx';
import * as socAllwinner from '@sdk/soc-allwinner';
import * as socAm335x from '@sdk/soc-am335x';

/** Where two know the same chip or part, the earlier counts. */
export const BUILT_INS: readonly Plugin[] = [
  tegra,
  exynos4,
  jz4740,
  rcarGen2,
  socRockchip,
  socImx,
  socAllwinner,
  socAm335x,
  // Chips go above this line.
  uBoot,
  jetsonLinux,
  parts,
];
