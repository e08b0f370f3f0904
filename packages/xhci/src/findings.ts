import type { Catalogue } from '@sdk/core';

/** What the findings of this package mean. */
export const findings: Catalogue = {
  'xhci-interrupt-lost': {
    summary: "The xHCI controller's interrupt never arrives",
    explanation:
      'The controller finished a command and raised its interrupt, but not on the line that the driver was given. The probe succeeds on Linux, and then the first command times out and the controller is declared dead, so no device appears. Correct the interrupts property of the controller.',
  },
  'xhci-host-system-error': {
    summary: 'The xHCI controller halted because its DMA was refused',
    explanation:
      'An access to a ring, a context or a buffer faulted, so the controller set Host System Error and stopped. Linux logs that error, and every device on the controller is lost. It is usually fixed in iommus or dma-ranges.',
  },
  'xhci-controller-died': {
    summary: 'The xHCI controller stopped answering',
    explanation:
      'The controller halted, reported an internal error, or did not finish a command even when told to abort it. Linux logs "HC died" and disconnects every device, while the driver stays bound. Look for a clock, reset or power domain that something else takes away from it.',
  },
};
