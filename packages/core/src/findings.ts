import type { Catalogue } from './catalogue.js';

/** What the findings of this package mean. */
export const findings: Catalogue = {
  'address-untranslatable': {
    summary: 'A reg address lies outside the ranges of its bus',
    explanation:
      'Linux translates reg through the ranges of every bus above the node. Where none covers the address, the device gets no memory resource and its probe fails. Correct the address, or widen the ranges.',
  },
  'bad-specifier': {
    summary: 'A phandle names something that its provider does not have',
    explanation:
      "The cells after the phandle are out of range for that provider. Most drivers fail their probe; some carry on without the resource, and the hardware stays dead. Use a macro from the chip's dt-bindings header.",
  },
  'driver-error': {
    summary: 'A driver failed after its probe, in an interrupt handler or in queued work',
    explanation: 'The device stays bound, but what it was doing is lost. The log shows what led up to it.',
  },
  'interrupt-conflict': {
    summary: 'Two handlers ask for one interrupt line, and they cannot share it',
    explanation: 'The second request fails with EBUSY. Usually one of the two numbers was copied from another block.',
  },
  'interrupt-storm': {
    summary: 'An interrupt keeps firing and no handler owns up to it',
    explanation:
      'Linux logs "nobody cared" and switches the line off, or hangs if a handler claims the interrupt without looking. The node names the interrupt of another block, or the wrong trigger.',
  },
  'interrupt-trigger-unsupported': {
    summary: 'An interrupt is declared with a trigger that its controller cannot sense',
    explanation:
      "A GIC senses shared interrupts only as level-high or edge-rising, and a request for anything else fails with EINVAL. An active-low source must be inverted before the GIC. It is a warning on an assumed block of the chip itself, whose driver may never make the request, and a note where the line comes unchanged from the chip's own file.",
  },
  'malformed-property': {
    summary: 'A list of phandles or addresses cannot be read',
    explanation:
      'An entry has fewer or more cells than its provider declares, or points at a node that is no provider of that kind. Everything from that entry on is lost or misread.',
  },
  'range-conflict': {
    summary: 'Two devices claim overlapping addresses',
    explanation:
      'The second to probe fails with EBUSY. It is a warning where one of the two is assumed, since its driver may map the range without claiming it.',
    merging: { spreads: true },
  },
  'range-misaligned': {
    summary: 'A reg entry starts at an address that is no multiple of 4',
    explanation:
      "Linux maps it without complaint. The CPU refuses a misaligned access to a device, so the driver's first read or write is a kernel oops. Correct the address.",
  },
  'range-too-short': {
    summary: 'A reg entry is too short for the registers that its driver uses',
    explanation:
      'Linux maps whole pages, so the access works by luck until the last page ends, and is a kernel oops beyond it. Give the entry its full size.',
  },
  'resource-not-listed': {
    summary: 'A driver needs a clock, reset, PHY, interrupt or range that its node does not list',
    explanation:
      'Drivers ask by name or by position. Either the entry is missing, or its name in the matching …-names property is not the one that the driver asks for.',
  },
  'wrong-syscon': {
    summary: 'A phandle to system registers names the wrong node',
    explanation:
      'The driver reaches the PMU, the PMC or the system registers through this phandle. Linux refuses a node that offers no registers, but writes into any other without a word, and the block is never set up. Point it at the right node.',
  },
  'pin-conflict': {
    summary: 'Two enabled devices ask for the same pin or group',
    explanation:
      'Linux logs "pin already requested" and fails the second probe with EINVAL. On some chips a pin in a state cannot be requested as a GPIO either. It is a warning where the pin controller is assumed, or one of the two is and may have no driver, and a note where a plain bus only repeats a state of the controller itself.',
  },
};
