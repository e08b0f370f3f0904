import type { Catalogue } from './catalogue.js';

export const usbFindings: Catalogue = {
  'usb-enumeration-failed': {
    summary: 'A device is seen on a port, but does not enumerate',
    explanation:
      'The port reports a connection, but the reset, the addressing or the reading of descriptors fails each time. Linux logs "unable to enumerate USB device" and leaves the controller bound, so only this port is lost. The message has the step that failed; check the clocks, supplies and PHY of the port.',
  },
  'usb-class-driver-failed': {
    summary: 'A hub, keyboard or disk enumerates, but does not work',
    explanation:
      'The device is listed, but its class driver could not start it or has lost it. On Linux it shows in lsusb, with no ports, input device or block device of its own. The message has the request that failed; a sixth hub in a chain is refused this way too.',
  },
  'xhci-interrupt-lost': {
    summary: "The xHCI controller's interrupt never arrives",
    explanation:
      'The controller finished a command and raised its interrupt, but not on the line that the driver was given. The probe succeeds on Linux, and then the first command times out and the controller is declared dead, so no device appears. Correct the interrupts property of the controller.',
  },
  'xhci-host-system-error': {
    summary: 'The xHCI controller halted because its DMA was refused',
    explanation:
      'An access to a ring, a context or a buffer faulted, so the controller set Host System Error and stopped. Linux logs that error, and every device on the controller is lost. It is usually mended in iommus or dma-ranges.',
  },
  'xhci-controller-died': {
    summary: 'The xHCI controller stopped answering',
    explanation:
      'The controller halted, reported an internal error, or did not finish a command even when told to abort it. Linux logs "HC died" and disconnects every device, while the driver stays bound. Look for a clock, reset or power domain that something else takes away from it.',
  },
};
