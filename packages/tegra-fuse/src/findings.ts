import type { Catalogue } from '@sdk/core';

/** What the findings of this package mean. */
export const findings: Catalogue = {
  'fuses-unreadable': {
    summary: 'The fuses cannot be read, and the USB pad controller waits for them',
    explanation:
      'The pad controller reads its calibration from the fuses, though no phandle says so. It defers until their driver has bound with a clock named "fuse", and every USB port, and each PCIe or SATA lane of the pad controller, waits with it. Keep the fuse node as the chip\'s own file has it.',
  },
};
