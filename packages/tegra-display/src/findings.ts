import type { Catalogue } from '@sdk/core';

/** What the findings of this package mean. */
export const findings: Catalogue = {
  'backlight-no-default-level': {
    summary: 'A PWM backlight has brightness levels but no default',
    explanation:
      'With brightness-levels, Linux requires default-brightness-level, and fails the probe with EINVAL. The panel and its output then wait for ever. Add it, as an index into the levels.',
  },
  'panel-compatible-renamed': {
    summary: 'A panel has a compatible that no driver of Linux matches',
    explanation:
      'An old binding gave the panel this name, but the driver has another. The panel never binds, and its output waits for ever. Add the name that the driver knows.',
  },
  'display-first-head-missing': {
    summary: "Tegra20's second display controller has no first one",
    explanation:
      'On Tegra20, head 1 works only while head 0 is powered, so its driver defers until head 0 has probed. Keep both nodes, with nvidia,head 0 and 1.',
  },
  'display-supply-missing': {
    summary: 'A panel or DSI host does not name its supply',
    explanation:
      'Linux hands out a dummy regulator, so the probe succeeds. The display works only while something else keeps the rail on, and may go dark when unused regulators are switched off. Name the regulator.',
  },
  'display-edid-invalid': {
    summary: 'nvidia,edid is not a valid EDID',
    explanation:
      'The property stands in for what the display would say over DDC. Linux drops one that is cut short, and trusts one that is damaged, so the output has no modes or wrong ones. Paste the whole EDID again.',
  },
  'dsi-channel-invalid': {
    summary: 'A DSI peripheral is not on a virtual channel from 0 to 3',
    explanation:
      'Linux makes no device for such a node, so the panel stays dark while its host probes. Linux reads only the first cell of reg, so a mistake in a later one is a warning. Most panels answer on channel 0.',
  },
  'dsi-channel-conflict': {
    summary: 'Two DSI peripherals are on one virtual channel',
    explanation:
      'Linux makes a device only for the first of two that start on one channel, and does not look at their other channels. The usual cause is a new panel added beside the old one. Disable the one that is not fitted.',
  },
  'dsi-pads-uncalibrated': {
    summary: 'A DSI host starts with pads that were not calibrated',
    explanation:
      'Linux calibrates the pads in the mask of nvidia,mipi-calibrate without checking whose they are. The link then runs with untrimmed drivers, and may show errors or nothing. Use the mask of this host on this chip.',
  },
};
