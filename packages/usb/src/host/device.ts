import type { Device } from '@sdk/core';
import type { ConfigurationDescriptor, DeviceDescriptor } from '../protocol/descriptors.js';
import type { SetupPacket } from '../protocol/requests.js';
import type { UsbSpeed } from '../protocol/speed.js';
import type { Transfer } from './transfer.js';

/** A request for `UsbDevice.control`. What is left out is a standard request to the device, with zeros. */
export type ControlRequest = Pick<SetupPacket, 'direction' | 'request'> & Partial<SetupPacket>;

/** How long to wait for a transfer. */
export interface TransferOptions {
  /** Five seconds unless given. A transfer that times out is cancelled. */
  readonly timeoutUs?: number;
}

/** How long to wait for a read, and whether it may be short. */
export interface ReadOptions extends TransferOptions {
  /** Makes a short packet an error. */
  readonly exact?: boolean;
}

/** An enumerated device. The methods that wait let time pass and interrupts run, and throw a UsbError. */
export interface UsbDevice {
  readonly controller: Device;
  /** The root port's name, then the port at each hub: `usb3-0.2`. */
  readonly port: string;
  /** The hub that it is plugged into. */
  readonly parent: UsbDevice | undefined;
  /** One for each controller, counted from 1. */
  readonly busNumber: number;
  readonly address: number;
  readonly speed: UsbSpeed;
  readonly vendorId: number;
  readonly productId: number;
  readonly manufacturer: string | undefined;
  readonly product: string | undefined;
  readonly serial: string | undefined;
  readonly descriptor: DeviceDescriptor;
  /** The one in use. */
  readonly configuration: ConfigurationDescriptor;
  /** False once it has been unplugged, or its controller has stopped. */
  readonly isConnected: boolean;

  /** Returns what an IN request brought. An OUT request sends `data`, and takes its length from it. */
  control(request: ControlRequest, data?: Uint8Array, options?: ReadOptions): Uint8Array;
  /** Reads any endpoint but 0, into a buffer or up to a length. Returns what came. */
  read(endpoint: number, into: Uint8Array | number, options?: ReadOptions): Uint8Array;
  /** Writes to any endpoint but 0. No zero-length packet follows: write no bytes for that. */
  write(endpoint: number, data: Uint8Array, options?: TransferOptions): void;
  /** Chooses another setting of an interface, while no transfer is pending. EINVAL if it has no such setting. */
  selectAlternate(interfaceNumber: number, alternate: number): void;
  /** Lets an endpoint that has stalled work again. */
  clearHalt(endpoint: number): void;
  /** Starts a transfer and returns at once. */
  submit(transfer: Transfer): void;
  /** Returns once the transfer has completed. Does nothing if it is not pending. */
  cancel(transfer: Transfer): void;
}
