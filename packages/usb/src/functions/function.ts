import type { EndpointDescriptor, InterfaceDescriptor } from '../protocol/descriptors.js';
import type { SetupPacket } from '../protocol/requests.js';
import { isSuperSpeed, type UsbSpeed } from '../protocol/speed.js';

/** One endpoint as the device's firmware sees it. Requests are served in order, and dropped when the function stops. */
export interface FunctionEndpoint {
  /** Queues data for the host. No zero-length packet follows, unless `data` is itself empty. */
  send(data: Uint8Array, done?: () => void): void;
  /** Takes whole packets until `length` bytes or a short packet have come; on an isochronous endpoint, one packet. */
  receive(length: number, done: (data: Uint8Array) => void): void;
  /** Stalls until the host clears the halt. A wedged endpoint ignores that, until it has been flushed. */
  halt(options?: { readonly wedge?: boolean }): void;
  /** Drops what is queued. */
  flush(): void;
}

/** An endpoint as the standard requests see it. */
export interface DeviceEndpoint extends FunctionEndpoint {
  readonly halted: boolean;
  /** Also restarts the data toggle. */
  clearHalt(): void;
  /** Drops what is queued, and whatever is queued later. */
  close(): void;
}

/** The class logic of a device. It knows nothing of what carries its data: a simulated device or a device controller. */
export interface UsbFunction {
  /**
   * Numbered from 0, with endpoint addresses of its own choosing: a gadget renumbers both.
   * `first` is the number that its interface 0 then gets, for class descriptors that name an interface.
   */
  interfaces(speed: UsbSpeed, first?: number): readonly InterfaceDescriptor[];
  /** The host has chosen the configuration. `endpoint` finds one by the address that `interfaces` gave it. */
  start(endpoint: (address: number) => FunctionEndpoint, speed: UsbSpeed): void;
  /** The host has chosen another setting of an interface, whose endpoints can be looked up from now on. */
  select?(interfaceNumber: number, alternate: number): void;
  /** On a device controller, the bus has been suspended or has resumed. */
  suspend?(isSuspended: boolean): void;
  /** The configuration is gone, through a request, a reset or an unplugging. */
  stop(): void;
  /** Answers a request that chapter 9 leaves to the class: with data, with no bytes, or with a stall. */
  control(setup: SetupPacket, data: Uint8Array): Uint8Array | 'stall';
}

export function bulkEndpoint(address: number, speed: UsbSpeed): EndpointDescriptor {
  if (isSuperSpeed(speed)) return { address, type: 'bulk', interval: 0, maxPacket: 1024, maxBurst: 15 };
  return { address, type: 'bulk', interval: 0, maxPacket: speed === 'high' ? 512 : 64, maxBurst: 0 };
}
