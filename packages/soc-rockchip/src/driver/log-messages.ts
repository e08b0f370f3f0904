// What the drivers of the USB 2 PHY and the pin controller print in Linux.
import type { LogMessage } from '@sdk/core';

const failure = (says: string, cause: string, next: string) =>
  ({ id: 'log-probe-failed', severity: 'error', says, causes: [cause], next }) as const;

export const messages: readonly LogMessage[] = [
  {
    driver: /^rockchip-usb2phy$/,
    pattern: /^failed to locate usbgrf/,
    means: failure(
      'cannot reach its GRF',
      'rockchip,usbgrf is missing, or names no syscon',
      "compare the node with the chip's .dtsi",
    ),
  },
  {
    driver: /^rockchip-usb2phy$/,
    pattern: /^(?:could not find phy config|no phy-config can be matched)/,
    means: failure(
      'is at an address that its driver does not know',
      'its reg was changed',
      "compare reg with the chip's .dtsi",
    ),
  },
  {
    driver: /^rockchip-pinctrl$/,
    pattern: /^unable to find group for node (?<group>\S+)/,
    means: failure(
      'has no pin group {group}',
      'the group is directly under the pin controller',
      'put it inside a node for its function',
    ),
  },
  {
    driver: /^rockchip-pinctrl$/,
    pattern: /wrong pins number or pins and configs should be by 4/,
    means: failure(
      'cannot read a pin group',
      'an entry of rockchip,pins lacks a cell',
      'give each pin its bank, line, function and configuration',
    ),
  },
];
