import type { DtNode } from '@sdk/dt';

type Counts = readonly (readonly [compatible: RegExp, count: number])[];

const GPIO_LINES: Counts = [
  [/^(rockchip,gpio-bank|fsl,imx35-gpio|ti,omap[234]-gpio|ingenic,(jz|x)\w+-gpio)$/, 32],
  [/^(nxp|ti),[pt]cal?(9535|9539|9555|6416)$/, 16],
  [/^(nxp|ti),[pt]cal?(9534|9538|9554|9557|6408)$/, 8],
  [/^maxim,max77620$/, 8],
];

const PWM_CHANNELS: Counts = [
  [/^ingenic,jz4740-pwm$/, 8],
  [/^ingenic,jz4725b-pwm$/, 6],
  [/^(ingenic,x1000|samsung,exynos4210)-pwm$/, 5],
  [/^(rockchip,rk\w+-pwm|fsl,imx27-pwm|renesas,pwm-rcar)$/, 1],
];

const countOf = (counts: Counts, { compatible }: DtNode) =>
  counts.find(([pattern]) => compatible.some((name) => pattern.test(name)))?.[1];

/** How many lines a GPIO controller has, where the part fixes that, or its driver takes it from `gpio-ranges`. */
export function gpioLineCountOf(node: DtNode): number | undefined {
  const isRcar = node.compatible.some((name) => /^renesas,rcar-gen\d-gpio$/.test(name));
  return isRcar ? node.cells('gpio-ranges')?.[3] : countOf(GPIO_LINES, node);
}

/** How many channels a PWM controller that is not simulated is known to have. */
export const pwmChannelCountOf = (node: DtNode): number | undefined => countOf(PWM_CHANNELS, node);
