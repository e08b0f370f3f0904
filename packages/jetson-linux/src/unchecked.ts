import type { Unchecked } from '@sdk/run';

export const UNCHECKED: readonly Unchecked[] = [
  {
    id: 'vendor-kernel',
    message: "where the drivers of Jetson Linux differ from mainline's in ways that are not known here",
  },
  {
    id: 'bootloader-edits',
    message: "the fragments and overlays that the bootloader applies (give the running board's /proc/device-tree)",
  },
];
