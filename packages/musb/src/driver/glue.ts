import type { IoWindow, Scope } from '@sdk/core';
import type { MusbRegisterMap } from '../register-map.js';

/** What a port is acting as at the moment. */
export type MusbRole = 'host' | 'peripheral';
/** The roles that a port may take, as in `dr_mode`. */
export type MusbMode = MusbRole | 'otg';

/** One row of a FIFO table. Endpoint 0 always has the first 64 bytes, and needs no row. */
export interface MusbFifo {
  readonly endpoint: number;
  /** As the core sees it. A shared FIFO serves one direction at a time. */
  readonly direction: 'tx' | 'rx' | 'shared';
  /** A power of two from 8 to 4096. */
  readonly maxPacket: number;
  /** Makes room for two packets. */
  readonly double?: boolean;
}

/** How a chip's copy of the core was built and wired. */
export interface MusbConfig {
  readonly mode: MusbMode;
  /** Whether it can address several devices, and so use hubs. */
  readonly multipoint: boolean;
  /** With endpoint 0. */
  readonly endpoints: number;
  /** The FIFO RAM has 2^ramBits words of four bytes. */
  readonly ramBits: number;
  /** For a core whose FIFOs are sized by software. Unless given, endpoints get 512 bytes each way while RAM lasts. */
  readonly fifos?: readonly MusbFifo[];
  /** For silicon without CONFIGDATA: the table is used without asking. */
  readonly forceFifoTable?: boolean;
  /** For a chip that has moved the core's registers. */
  readonly registerMap?: MusbRegisterMap;
  /** For silicon whose interrupt flags stay until they are written back as ones. */
  readonly clearsByWriting?: boolean;
}

/** What INTRUSB, INTRTX and INTRRX held. */
export interface MusbEvents {
  readonly bus: number;
  readonly tx: number;
  readonly rx: number;
}

/** The two halves of the core's interrupt handler. */
export interface MusbInterrupts {
  /** Reads and clears the three registers. */
  read(): MusbEvents;
  /** Returns whether there was anything to do. */
  handle(events: MusbEvents): boolean;
}

/** What one chip needs around the core. Failures are thrown as DeviceErrors. */
export interface MusbGlue {
  /** Makes the registers and the transceiver work. What it defers on `scope` is undone after `exit`, or if it throws. */
  init(scope: Scope): void;
  /** Called once the core has stopped. What the frameworks handed out is given back without it. */
  exit?(): void;
  /** In place of `core.handle(core.read())`. Returns whether the interrupt was its own. */
  interrupt?(core: MusbInterrupts): boolean;
  /** Tells the chip's own logic, or its PHY, which roles the port takes. */
  setMode?(mode: MusbMode): void;
  /** For a board whose VBUS is not switched by the core itself. */
  setVbus?(isOn: boolean): void;
  /** Stands between the core and the device's first range, for what a `registerMap` cannot express. */
  registers?(io: IoWindow): IoWindow;
}
