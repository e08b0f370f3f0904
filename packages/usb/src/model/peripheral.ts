import type { VirtualTime } from '@sdk/sim';
import type { UsbSpeed } from '../protocol/speed.js';

/** Whom a transaction is for, and what the host believes about that endpoint. */
export interface Token {
  readonly address: number;
  /** 0 to 15. */
  readonly endpoint: number;
  readonly speed: UsbSpeed;
  readonly maxPacket: number;
  /** At SuperSpeed, the port to take at each hub: four bits each, the first hub's lowest. */
  readonly route?: number;
  /** For a split transaction: the high-speed hub that slows it down, and that hub's port. */
  readonly translator?: { readonly address: number; readonly port: number };
}

/** Why no data moved. `silence` is no handshake at all, as from an address that nobody has. */
export type Refusal = 'nak' | 'stall' | 'silence';

/**
 * The device's end of a link, one transaction at a time. For speed, one call may stand for a run of full packets,
 * of which only the last may be short. A peripheral is free to move a single packet for each call.
 */
export interface UsbPeripheral {
  readonly maxSpeed: UsbSpeed;
  /** The address that the host has given it, or 0. */
  readonly address?: number;
  /** A bus reset, or a trained SuperSpeed link. From now on it answers at address 0, at `speed`. */
  reset(speed: UsbSpeed): void;
  /** The link is lost. It answers nothing until the next reset. */
  disconnect(): void;
  /** The host has stopped its frames, or has signalled resume. */
  suspend?(isSuspended: boolean): void;
  setup(token: Token, packet: Uint8Array): 'ack' | 'silence';
  /** At most `length` bytes, good until the next call. `babble` is a packet that is longer than the host allowed. */
  in(token: Token, length: number): Uint8Array | Refusal | 'babble';
  /** Returns how many bytes it took, which is all or some whole packets. It may keep `data`. */
  out(token: Token, data: Uint8Array): number | Refusal;
}

/** What a powered device has of the port that it is plugged into. */
export interface UsbCable {
  readonly time: VirtualTime;
  /** An endpoint that answered NAK may now answer otherwise. Hosts sleep until this, in place of polling. */
  wake(): void;
  /** The device's `usb2` or `superSpeed` has changed, as when it switches its pull-up. */
  reconnect(): void;
  /** Signals resume to a host that has suspended the bus. */
  resume(): void;
}

/**
 * Something with a plug. A device gives the same peripheral for both links, and is reached over the better one.
 * A hub gives two, and is reached over both.
 */
export interface UsbPluggable {
  readonly usb2: UsbPeripheral | undefined;
  readonly superSpeed: UsbPeripheral | undefined;
  /** Called with a cable when VBUS comes, and with none when it goes. */
  power(cable: UsbCable | undefined): void;
}
