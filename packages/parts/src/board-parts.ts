import { DeviceError, treeEdit } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { supplies, type Part } from '@sdk/run';

const readsOnly = (names: string) => ({ properties: supplies(names), isComplete: true });

function withoutPwm(node: DtNode): DeviceError | undefined {
  const controller = node.tree.byPhandle(node.u32('pwms') ?? 0);
  if (controller?.u32('#pwm-cells') === 0) {
    return DeviceError.of('EINVAL', {
      id: 'malformed-property',
      message: `${controller.name} has #pwm-cells = <0>, which leaves ${node.name} no way to name a channel`,
      at: { node: controller, property: '#pwm-cells' },
      related: [{ at: { node, property: 'pwms' }, message: `${node.name} asks for a PWM here` }],
      fix: 'set #pwm-cells to the number of cells that follow the phandle in pwms',
    });
  }
  if (node.u32('pwms')) return undefined;
  return DeviceError.of('ENOENT', {
    id: 'resource-not-listed',
    message: `pwm-fan needs a PWM, and ${node.name} names none in pwms`,
    at: { node, property: 'pwms' },
    fix: 'add pwms, with the controller, the channel and the period in nanoseconds',
    candidates: [[treeEdit.restore(node, 'pwms')]],
  });
}

/** What boards commonly have beside the chip. */
export const boardParts: readonly Part[] = [
  {
    matches: ({ baseName }) => baseName === 'mmc' || baseName === 'sdhci',
    reads: { properties: supplies('vmmc vqmmc') },
  },
  { matches: /^sony,imx219$/, reads: readsOnly('VANA VDIG VDDL') },
  { matches: /^pwm-fan$/, reads: readsOnly('fan'), probeError: withoutPwm },
  { matches: /^pwm-backlight$/, reads: readsOnly('power') },
  { matches: /^(atmel,24c\d+|ti,tmp451)$/, reads: readsOnly('vcc') },
  { matches: /^nxp,pca9(54[02-8]|84[6-9])$/, reads: readsOnly('vdd') },

  // The GPIO expanders that Linux serves with one driver.
  {
    matches: /^(nxp|ti),[pt]cal?(950[56]|953[4-9]|955[4-7][ab]?|957[45]|6[45]\d\d)$/,
    isGpioExpander: true,
    reads: readsOnly('vcc'),
  },
  { matches: /^(nxp|ti),[pt]cal?(9535|9539|9555|6416)$/, gpioLines: () => 16 },
  { matches: /^(nxp|ti),[pt]cal?(9534|9538|9554|9557|6408)$/, gpioLines: () => 8 },
  { matches: /^(nxp|ti),pcf857[45]a?$/, isGpioExpander: true },
  { matches: /^maxim,max77620$/, gpioLines: () => 8 },

  // Amplifiers and codecs.
  {
    matches:
      /^(cirrus,cs35l(35|36|40|41|45)|ti,tlv320aic(3x|33|3007|310[46])|ti,pcm3168a|sdw\d0217(2[01]10|020[24])00)$/,
    sharesGpioLines: true,
  },
];
