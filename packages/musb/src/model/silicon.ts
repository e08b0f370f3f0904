import type { MusbRegisterMap } from '../register-map.js';

/** A FIFO whose size was chosen when the chip was made. */
export interface FixedFifo {
  readonly endpoint: number;
  readonly direction: 'tx' | 'rx' | 'shared';
  /** A power of two. */
  readonly maxPacket: number;
}

/** The options that one chip's copy of the core was built with, and its faults. */
export interface MusbSilicon {
  /** With endpoint 0. */
  readonly endpoints: number;
  readonly ramBits: number;
  readonly multipoint: boolean;
  /** Without these, software sizes and places the FIFOs. */
  readonly fixedFifos?: readonly FixedFifo[];
  /** It has no DEVCTL, so it cannot be a host, and cannot tell a pulled cable from a suspended bus. */
  readonly peripheralOnly?: boolean;
  /** CONFIGDATA and FIFOSIZE read as zero. */
  readonly lacksConfigData?: boolean;
  /** Bits of INTRUSB that nothing drives. They read as ones, which is the worst case. */
  readonly undefinedEvents?: number;
  /** The pull-up is on from reset. */
  readonly startsConnected?: boolean;
  /** For a chip that has moved the core's registers. */
  readonly registerMap?: MusbRegisterMap;
  /** Reading INTRUSB, INTRTX or INTRRX leaves its flags set; writing ones clears them. */
  readonly clearsByWriting?: boolean;
}

/** The core as it is built into the JZ4740. */
export const JZ4740_MUSB: MusbSilicon = {
  endpoints: 4,
  ramBits: 9,
  multipoint: false,
  fixedFifos: [
    { endpoint: 1, direction: 'tx', maxPacket: 512 },
    { endpoint: 1, direction: 'rx', maxPacket: 512 },
    { endpoint: 2, direction: 'tx', maxPacket: 64 },
  ],
  peripheralOnly: true,
  lacksConfigData: true,
  undefinedEvents: 0xf0,
  startsConnected: true,
};

/** The core as it is built into the JZ4770. */
export const JZ4770_MUSB: MusbSilicon = { endpoints: 6, ramBits: 11, multipoint: true };
