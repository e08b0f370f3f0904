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

/** The GPIO expanders that Linux serves with one driver. */
export const PCA953X = /^(nxp|ti),[pt]cal?(950[56]|953[4-9]|955[4-7][ab]?|957[45]|6[45]\d\d)$/;
const PCF857X = /^(nxp|ti),pcf857[45]a?$/;

/** An I2C GPIO expander, whose lines are interrupts only if it has one itself. */
export const isExpander = ({ compatible }: DtNode): boolean =>
  compatible.some((name) => PCA953X.test(name) || PCF857X.test(name));

/** Amplifiers and codecs that come in pairs on one reset or power-down line, and whose drivers allow for that. */
const SHARING_LINES =
  /^(cirrus,cs35l(35|36|40|41|45)|ti,tlv320aic(3x|33|3007|310[46])|ti,pcm3168a|sdw\d0217(2[01]10|020[24])00)$/;

/** Whether two nodes may name one GPIO line. The USB 2 and USB 3 halves of a hub are one device to Linux. */
export const mayShareLines = (one: DtNode, other: DtNode): boolean =>
  (one.has('peer-hub') && one.u32('peer-hub') === other.phandle) ||
  [one, other].every(({ compatible }) => compatible.some((name) => SHARING_LINES.test(name)));

/** A PHY that is one lane, whose cell says which protocol or controller it is to serve. */
export const isComboLane = ({ compatible, parent }: DtNode): boolean =>
  compatible.some((name) => /^rockchip,rk\d+-naneng-combphy$/.test(name)) ||
  (parent?.compatible.some((name) => /^marvell,comphy-(cp110|a3700)$/.test(name)) ?? false);
