// What Linux's dwc3 prints.
import type { LogMessage } from '@sdk/core';

export const messages: readonly LogMessage[] = [
  {
    driver: /^dwc3$/,
    pattern: /^(?:DWC3 controller soft reset failed|failed to enable ep0(?:out|in))/,
    means: {
      id: 'log-controller-died',
      severity: 'error',
      says: 'gets no clock from one of its PHYs',
      causes: [
        'a PHY is disabled, misnamed in phy-names, or lacks its supply or reference clock',
        'the SuperSpeed PHY serves another protocol, and maximum-speed is not "high-speed"',
      ],
      next: 'check phys and phy-names, and what the PHYs themselves logged',
    },
  },
];
