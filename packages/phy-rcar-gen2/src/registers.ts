import { bit, field, register } from '@sdk/core';

export const LPSTS = register('LPSTS', 0x02, { suspendM: bit(14) }, { width: 16 });
export const UGCTRL = register('UGCTRL', 0x80, { pllReset: bit(0), connect: bit(2) }, { reset: 1 });
export const UGCTRL2 = register('UGCTRL2', 0x84, { usb0: field(5, 4), usb2: bit(31) }, { reset: 0x10 });
export const UGSTS = register('UGSTS', 0x88, { lock: bit(8, 'ro') });

/** The controllers that a channel can be routed to. */
export type Controller = 'PCI EHCI/OHCI' | 'HS-USB' | 'xHCI';

/** A USB channel's switch, and the controllers that it can select. */
export interface Channel {
  readonly select: keyof typeof UGCTRL2.fields;
  /** In the order of the specifier's cell, each with its value for `select`. */
  readonly routes: readonly { readonly controller: Controller; readonly value: number }[];
}

/** By `reg`. Channel 1 is wired to its PCI controller, and has no switch. */
export const CHANNELS: Readonly<Record<number, Channel>> = {
  0: {
    select: 'usb0',
    routes: [
      { controller: 'PCI EHCI/OHCI', value: 1 },
      { controller: 'HS-USB', value: 3 },
    ],
  },
  2: {
    select: 'usb2',
    routes: [
      { controller: 'PCI EHCI/OHCI', value: 0 },
      { controller: 'xHCI', value: 1 },
    ],
  },
};
