import type { Catalogue } from '@sdk/core';
import { findings as dwc3 } from '@sdk/dwc3';
import { findings as ohci } from '@sdk/ohci';
import { usbdpFindings } from './usbdp/mistakes.js';
import { pcieFindings } from './pcie-findings.js';

/** What the findings of these chips' drivers and models mean. */
export const findings: Catalogue = {
  ...dwc3,
  ...ohci,
  ...usbdpFindings,
  ...pcieFindings,
  'rockchip-syscon-not-populated': {
    summary: 'A Rockchip PHY or power controller is inside a syscon that is no simple-mfd',
    explanation:
      'Linux makes devices of the nodes under a syscon only if it is also compatible with "simple-mfd". Otherwise they never probe, nothing is logged, and their users wait.',
  },
  'rockchip-usb2phy-clock-name': {
    summary: 'Two Rockchip USB 2 PHYs give their output clocks one name',
    explanation:
      'Linux refuses the second with EEXIST, and its controllers wait for ever. A PHY without clock-output-names uses a fixed name, so only one may leave it out.',
  },
  'rockchip-usb2phy-unknown': {
    summary: 'A Rockchip USB 2 PHY has a reg that its driver does not know',
    explanation:
      'The driver maps nothing through reg: it looks the address up in its table of PHYs, and fails with EINVAL if it is not there. Every controller on that PHY then waits for ever.',
  },
  'rockchip-pin-group': {
    summary: 'A Rockchip pin group is malformed, or at the wrong depth',
    explanation:
      'A group is a grandchild of the pin controller, and has four cells for each pin in rockchip,pins. Linux reads every group at the probe, so one that is malformed fails the controller, and with it all GPIO banks and every device that has pins. A group at another depth fails only its users, with "unable to find group for node".',
  },
  'rockchip-pin-group-shadowed': {
    summary: 'Two Rockchip pin groups have the same node name',
    explanation:
      'The driver finds a group by its node name alone, whatever its label and its parent. A device that names the second group gets the pins of the first, and its own stay as they were.',
  },
  'rockchip-power-domain-node': {
    summary: 'A node under the Rockchip power controller is wrong',
    explanation:
      'The driver registers all of its domains or none. Every device in any domain then waits, and fails with ETIMEDOUT.',
  },
};
