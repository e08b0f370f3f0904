import type { Device, Driver } from '@sdk/core';
import { getResets } from '@sdk/reset';
import { DEFAULT_MODE, ROLE_SWITCH } from '../binding.js';
import { Core } from './core.js';
import { awaitExtcon, claimCoreRange, getCoreClocks } from './resources.js';
import { startRoles } from './roles.js';

/** They tune the link and its power saving, which the model leaves out. They are here so that a typo of one is found. */
const QUIRKS = `dis_u2_susphy dis_u3_susphy dis_enblslpm dis_rxdet_inp3 dis-u1-entry dis-u2-entry dis-u2-freeclk-exists
  dis-del-phy-power-chg dis-tx-ipgap-linecheck dis-split parkmode-disable-ss parkmode-disable-hs gfladj-refclk-lpm-sel`;

function probe(device: Device): void {
  const node = device.requireNode();
  const range = claimCoreRange(device);
  const resets = getResets(device, { shared: true, optional: true });
  const clocks = getCoreClocks(device);
  // The core never sleeps unless user space allows it, and it keeps its wrapper awake.
  device.pm.enable();
  device.pm.get();
  resets.deassert();
  for (const clock of clocks) clock.enable();

  const core = new Core(device, range);
  const hasExtcon = awaitExtcon(device);
  core.start();
  startRoles(core, node, hasExtcon);
}

/** Linux's dwc3, built for both roles. Where the core can be a device, it is one of `usbGadgetPorts`. */
export const dwc3Driver: Driver = {
  name: 'dwc3',
  kconfig: { symbols: ['USB_DWC3'] },
  compatible: ['snps,dwc3', 'synopsys,dwc3'],
  probe,
  properties: [
    ...['dr_mode', 'maximum-speed', 'phy_type', 'extcon', 'usb-phy', ROLE_SWITCH, DEFAULT_MODE],
    ...QUIRKS.split(/\s+/).map((name) => `snps,${name}${name.includes('_') ? '_' : '-'}quirk`),
  ],
  logMessages: () => import('./log-messages.js'),
};
