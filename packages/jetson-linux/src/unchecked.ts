import type { Unchecked } from '@sdk/run';
import type { KernelName } from './kernels.js';

const UNKNOWN = "where the drivers of Jetson Linux differ from mainline's in ways that are not known here";

/** What running a release's own drivers still leaves out. */
export const uncheckedUnder = (kernel: KernelName): Unchecked[] => [
  {
    id: 'vendor-kernel',
    message:
      kernel === 'l4t-36'
        ? UNKNOWN
        : `the memory controller and the SMMU, which are not simulated before L4T 36, and ${UNKNOWN}`,
  },
];
