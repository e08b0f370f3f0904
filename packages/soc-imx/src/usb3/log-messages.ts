import type { LogMessage } from '@sdk/core';

export const messages: readonly LogMessage[] = [
  { driver: /^imx8mq-usb-phy$/, pattern: /^supply vbus not found, using dummy regulator/, means: 'harmless' },
  { driver: /^imx8mp-dwc3$/, pattern: /^Base address for glue layer missing/, means: 'harmless' },
  {
    driver: /^imx8mp-dwc3$/,
    pattern: /^(error -ENODEV: )?failed to (find dwc3 core child|get dwc3 platform device)/,
    means: {
      id: 'log-imx-dwc3-core',
      severity: 'error',
      says: 'has no DWC3 core to wrap',
      causes: ['its child node is disabled', 'its child is not compatible with "snps,dwc3"'],
      next: 'enable usb_dwc3_0 or usb_dwc3_1 together with its glue',
    },
  },
];
