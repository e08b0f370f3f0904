// `npm run new-soc` adds to this list, and to the one in on-demand.ts.
import type { Plugin } from '@sdk/run';
import * as allwinner from '@sdk/soc-allwinner';
import * as am335x from '@sdk/soc-am335x';
import * as exynos4 from '@sdk/soc-exynos4';
import * as imx from '@sdk/soc-imx';
import * as jz4740 from '@sdk/soc-jz4740';
import * as rcarGen2 from '@sdk/soc-rcar-gen2';
import * as rockchip from '@sdk/soc-rockchip';
import * as tegra from '@sdk/soc-tegra';
import { COMMON } from './common.js';

/** Where two know the same chip or part, the earlier counts. */
export const BUILT_INS: readonly Plugin[] = [
  tegra,
  exynos4,
  jz4740,
  rcarGen2,
  rockchip,
  imx,
  allwinner,
  am335x,
  // Chips go above this line.
  ...COMMON,
];
