import type { Catalogue } from '@sdk/core';

/** What the findings of these chips' drivers and models mean. */
export const findings: Catalogue = {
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
