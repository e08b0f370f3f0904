import type { Errno, Kernel, Service } from '@sdk/core';
import type { TransferType } from '../protocol/descriptors.js';
import type { SetupPacket } from '../protocol/requests.js';
import type { UsbDevice } from './device.js';

/** A transfer going down to a controller or coming back, with what a usbmon record needs. */
export interface UsbTapEvent {
  readonly kind: 'submit' | 'complete';
  /** Pairs a completion with its submission. */
  readonly id: number;
  readonly timeNs: number;
  readonly device: UsbDevice;
  /** The device's address at the submission. */
  readonly address: number;
  /** With bit 7 set for IN, on control transfers too. */
  readonly endpoint: number;
  readonly type: TransferType;
  readonly setup: SetupPacket | undefined;
  /** The bytes asked for, or the bytes moved. */
  readonly length: number;
  /** What goes out on a submission, and what came in on a completion. Copy it to keep it. */
  readonly data: Uint8Array;
  readonly errno: Errno | undefined;
}

/** The listeners to a kernel's USB traffic. */
export interface Taps {
  readonly listeners: Set<(event: UsbTapEvent) => void>;
  lastId: number;
}

export const TAPS: Service<Taps, Kernel> = { name: 'usb.taps', create: () => ({ listeners: new Set(), lastId: 0 }) };

/** Shows `listener` every transfer on every bus from now on. Returns what stops that. */
export function tapUsb(kernel: Kernel, listener: (event: UsbTapEvent) => void): () => void {
  const { listeners } = kernel.service(TAPS);
  listeners.add(listener);
  return () => void listeners.delete(listener);
}
