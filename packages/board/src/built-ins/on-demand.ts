import type { Plugin } from '@sdk/run';

/** The chips of all.ts, in its order. A package has nothing to say of a tree in which no compatible matches. */
export const ON_DEMAND: readonly { readonly compatible: RegExp; readonly load: () => Promise<Plugin> }[] = [
  { compatible: /^nvidia,/, load: () => import('@sdk/soc-tegra') },
  { compatible: /^samsung,exynos/, load: () => import('@sdk/soc-exynos4') },
  { compatible: /^ingenic,/, load: () => import('@sdk/soc-jz4740') },
  { compatible: /^renesas,/, load: () => import('@sdk/soc-rcar-gen2') },
  { compatible: /^rockchip,/, load: () => import('@sdk/soc-rockchip') },
  { compatible: /^fsl,imx/, load: () => import('@sdk/soc-imx') },
  { compatible: /^allwinner,/, load: () => import('@sdk/soc-allwinner') },
  { compatible: /^ti,am33xx$/, load: () => import('@sdk/soc-am335x') },
  // Chips go above this line.
];
