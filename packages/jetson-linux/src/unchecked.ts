import type { Unchecked } from '@sdk/run';

export const UNCHECKED: readonly Unchecked[] = [
  {
    id: 'vendor-kernel',
    message: "where the drivers of Jetson Linux differ from mainline's in ways that are not known here",
  },
];
