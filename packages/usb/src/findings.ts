import type { Catalogue } from '@sdk/core';

/** What the findings of this package mean. */
export const findings: Catalogue = {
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
};
