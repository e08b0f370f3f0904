// The Innosilicon USB 2 PHYs. Their control and status bits are in a GRF each.
import type { Bits } from '@sdk/core';
import type { Family } from '../soc.js';
import { masked } from './types.js';

export type PortName = 'otg-port' | 'host-port';

/** One port of a PHY. */
export interface PortLayout {
  /** What the driver writes there to wake the port, and to suspend it. */
  readonly control: Bits;
  readonly awake: number;
  readonly suspended: number;
  readonly lineState: Bits;
  /** For a port that can be a device: its VBUS comparator, and the events of its rise and fall. */
  readonly vbus?: { readonly isValid: Bits; readonly rise: number; readonly fall: number };
  /** The same for its ID pin, where Linux reads that. */
  readonly id?: { readonly isHigh: Bits; readonly rise: number; readonly fall: number };
}

/** One PHY. */
export interface Usb2PhyLayout {
  /** Of its block. That of its GRF ends in `-grf`. */
  readonly name: string;
  /** The driver knows it by the address in its `reg`, which on the RK3588 is on no bus. */
  readonly reg: number;
  readonly ports: Readonly<Partial<Record<PortName, PortLayout>>>;
  readonly clockOutputOff: Bits;
  /** Powers the analog part down. */
  readonly siddq?: Bits;
}

/** One bit for each event. A write of 1 to `clear` clears its status. */
export const EVENTS = { enable: 0x80, status: 0x84, clear: 0x88 };

const status = (bit: number, width = 1): Bits => ({ offset: 0xc0, bit, width });

// Bit 0 takes the port's UTMI inputs from the GRF in place of the controller, and bit 1 is then its SuspendM.
const rk3568Otg = { control: masked(0x0, 0, 9), awake: 0x1d2, suspended: 0x1d1, lineState: status(4, 2) };
const rk3568Host = { control: masked(0x4, 0, 9), awake: 0x1d2, suspended: 0x1d1, lineState: status(16, 2) };

const rk3588Host = { control: masked(0x8, 2), awake: 0, suspended: 1, lineState: status(9, 2) };
const rk3588Otg = { ...rk3588Host, control: masked(0xc, 11), vbus: { isValid: status(6), rise: 1, fall: 2 } };

export const USB2_PHYS: Record<Family, readonly Usb2PhyLayout[]> = {
  rk3568: [
    {
      name: 'usb2phy0',
      reg: 0xfe8a_0000,
      clockOutputOff: masked(0x8, 4),
      ports: {
        'otg-port': {
          ...rk3568Otg,
          awake: 0,
          vbus: { isValid: status(9), rise: 2, fall: 3 },
          id: { isHigh: status(6), rise: 4, fall: 5 },
        },
        'host-port': rk3568Host,
      },
    },
    {
      name: 'usb2phy1',
      reg: 0xfe8b_0000,
      clockOutputOff: masked(0x8, 4),
      ports: { 'otg-port': rk3568Otg, 'host-port': rk3568Host },
    },
  ],
  rk3588: [0, 1, 2, 3].map((index) => ({
    name: `usb2phy${index}`,
    reg: index * 0x4000,
    clockOutputOff: masked(0x0, 0),
    siddq: masked(0x8, 13),
    ports: index < 2 ? { 'otg-port': rk3588Otg } : { 'host-port': rk3588Host },
  })),
};
