import type { Catalogue } from '@sdk/core';

/** What the findings of this package mean. */
export const findings: Catalogue = {
  'gpio-no-such-line': {
    summary: 'A specifier names a line that the Tegra GPIO controller lacks',
    explanation:
      "Ports have one to eight lines, and Linux checks only the port. A pin past the end of its port silently becomes a line of the next; a port past the last leaves the consumer deferred for ever. The usual cause is another chip's macro, or a main port on the AON controller.",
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
};
