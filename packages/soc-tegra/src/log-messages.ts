// The reports of Tegra's firmware and of its control backbone, each of which has its address some lines down.
import type { LogMessage, LogTrouble } from '@sdk/core';

const REPORT = /RAS Uncorrectable Error in (?:IOB|ACI)|^CPU:\d+, Error: ?\S*(?:cbb|-fabric|-noc)/i;

const fault: LogTrouble = {
  id: 'log-bus-fault',
  severity: 'error',
  says: 'was accessed while it could not answer',
  causes: [
    'its power domain or its clock is off, or it is in reset',
    "the firewall keeps it for another of the chip's processors",
    'the tree has an address at which this chip has nothing',
  ],
  next: 'find the driver in the call trace that follows, and check its power-domains, clocks and resets',
};

const laneFault: LogTrouble = {
  id: 'log-bus-fault',
  severity: 'error',
  says: 'is a PCIe lane that faulted when its driver touched it',
  causes: [
    'ODMDATA gives this lane to something else, or leaves it off',
    "the controller's phys list a lane that is not its own",
  ],
  next: 'check the lanes with --odmdata, as the board was flashed; a new ODMDATA needs a full flash',
};

// A paste may part the values from their names; the address is the only long one.
const ADDRESS = '(?:(?:^|\\s)(?:ADDR =|Address\\s*:)|^:(?= 0x[\\da-f]{7})) 0x(?:[\\da-f]{6}(?=[\\da-f]{10}))?';

export const messages: readonly LogMessage[] = [
  // The P2U blocks of Tegra194 and Tegra234.
  {
    driver: null,
    after: REPORT,
    pattern: new RegExp(`${ADDRESS}0*(?<address>3(?:e[\\da-f]|f[0-4])[\\da-f]{4})\\b`),
    means: laneFault,
  },
  { driver: null, after: REPORT, pattern: new RegExp(`${ADDRESS}(?<address>[\\da-f]+)`), means: fault },
  {
    driver: null,
    pattern: REPORT,
    means: {
      ...fault,
      says: 'reports a faulting access, and the log lacks its address',
      causes: ['a PCIe controller uses a lane that ODMDATA gives to something else', ...fault.causes],
      next: 'capture the serial console, which has the ADDR line of the report',
    },
  },
];
