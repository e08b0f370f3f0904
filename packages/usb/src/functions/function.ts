import type { InterfaceDescriptor } from '../protocol/descriptors.js';
import type { SetupPacket } from '../protocol/requests.js';
import type { UsbSpeed } from '../protocol/speed.js';

/** One endpoint as the device's firmware sees it. Requests are served in order, and dropped when the function stops. */
export interface FunctionEndpoint {
  /** Queues data for the host. No zero-length packet follows, unless `data` is itself empty. */
  send(data: Uint8Array, done?: () => void): void;
  /** Takes whole packets until `length` bytes or a short packet have come. */
  receive(length: number, done: (data: Uint8Array) => void): void;
  /** Stalls until the host clears the halt. A wedged endpoint ignores that, until it has been flushed. */
  halt(options?: { readonly wedge?: boolean }): void;
  /** Drops what is queued. */
  flush(): void;
}

/** The class logic of a device. It knows nothing of what carries its data: a simulated device or a device controller. */
export interface UsbFunction {
  interfaces(speed: UsbSpeed): readonly InterfaceDescriptor[];
  /** The host has chosen the configuration. `endpoint` finds one by the address that `interfaces` gave it. */
  start(endpoint: (address: number) => FunctionEndpoint): void;
  /** The configuration is gone, through a request, a reset or an unplugging. */
  stop(): void;
  /** Answers a request that chapter 9 leaves to the class: with data, with no bytes, or with a stall. */
  control(setup: SetupPacket, data: Uint8Array): Uint8Array | 'stall';
}
