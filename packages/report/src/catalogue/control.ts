import type { Catalogue } from './catalogue.js';

export const controlFindings: Catalogue = {
  'gpio-no-such-line': {
    summary: 'A specifier names a line that the Tegra GPIO controller lacks',
    explanation:
      "Ports have one to eight lines, and Linux checks only the port. A pin past the end of its port silently becomes a line of the next; a port past the last leaves the consumer deferred for ever. The usual cause is another chip's macro, or a main port on the AON controller.",
  },
  'gpio-macro-foreign': {
    summary: 'A line of one Tegra GPIO controller is given to another',
    explanation:
      'The main and the AON controller each number their ports from 0, and so does each chip. A line from the wrong macro is therefore mostly a valid number, of another pin. Name the controller that has the port. A blob keeps only the number, so this is found in source alone.',
  },
  'gpio-line-denied': {
    summary: 'The security registers keep a GPIO line from Linux',
    explanation:
      'Boot firmware can give a line to another processor or virtual machine, and Linux then refuses it with EINVAL. The tree does not show this, so no line is denied unless the simulation is told to. Grant the line in the firmware configuration, or use another.',
  },
  'gpio-parent-count': {
    summary: 'A Tegra GPIO controller lists a number of interrupts that does not fit its banks',
    explanation:
      'The driver divides the list evenly among the banks of ports, and fails with EINVAL if it cannot. Everything with a line on the controller then waits. List the same number for each bank.',
  },
  'gpio-line-names-surplus': {
    summary: 'gpio-line-names has more entries than the controller has lines',
    explanation:
      'Names are given to lines without gaps, while specifier numbers leave room for eight in each port. A list padded to eight a port names the wrong lines, and tools that find a line by name then drive another. Give each port only as many entries as it has lines.',
  },
  'pwm-refused': {
    summary: 'A PWM controller cannot make the period or polarity in a pwms entry',
    explanation:
      'Linux checks a period only when the output is enabled. A fan does that in its probe, which fails with EINVAL; a regulator or backlight probes, and never comes on. Choose a period within the range in the message.',
  },
  'pwm-conflict': {
    summary: 'Two consumers name one PWM channel',
    explanation:
      'A channel has one owner, and the second to ask gets EBUSY. Which one that is depends on the order of probing. Move one to the channel that it is wired to, or disable it.',
  },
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
