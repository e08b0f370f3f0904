import { field, register } from '@sdk/core';

/** In the "misc" block. `platform` is 0 on silicon, and numbers the simulators and FPGAs. */
export const HIDREV = register('HIDREV', 0x4, {
  family: field(3, 0, 'ro'),
  major: field(7, 4, 'ro'),
  chip: field(15, 8, 'ro'),
  minor: field(19, 16, 'ro'),
  platform: field(23, 20, 'ro'),
});

/** Fuse numbers count from here, after the controller's own registers. */
const FIRST_FUSE = 0x100;

const word = (name: string, number: number) => register(name, FIRST_FUSE + number, { value: field(31, 0, 'ro') });

/** Under the names of Linux's NVMEM cells. */
export const FUSES = {
  'xusb-pad-calibration': word('FUSE_SKU_USB_CALIB', 0xf0),
  'xusb-pad-calibration-ext': word('FUSE_USB_CALIB_EXT', 0x250),
};

/** A word of the fuses that is modelled. */
export type FuseName = keyof typeof FUSES;
