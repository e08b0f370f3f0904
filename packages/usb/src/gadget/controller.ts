import type { DeviceEndpoint } from '../functions/function.js';
import type { EndpointDescriptor } from '../protocol/descriptors.js';
import type { SetupPacket } from '../protocol/requests.js';
import type { UsbSpeed } from '../protocol/speed.js';

/** One endpoint that a device controller has to give. */
export interface EndpointOffer {
  /** 1 to 15. */
  readonly number: number;
  /** As the host sees it. `either` serves one direction or the other. */
  readonly direction: 'in' | 'out' | 'either';
  readonly maxPacket: number;
}

/** What a device controller's driver gives the stack. Its endpoint 0 has the largest packets that the speed allows. */
export interface DeviceController {
  readonly maxSpeed: UsbSpeed;
  readonly endpoints: readonly EndpointOffer[];
  /** Switches the pull-up, by which a host sees the device. */
  connect(isConnected: boolean): void;
  /** The descriptor's address is one of those offered. */
  open(descriptor: EndpointDescriptor): DeviceEndpoint;
  /** Signals resume on a suspended bus. */
  wakeHost(): void;
}

/** What the stack gives a device controller's driver. All of it is safe in an interrupt handler. */
export interface DeviceEvents {
  reset(speed: UsbSpeed): void;
  disconnect(): void;
  suspend(isSuspended: boolean): void;
  /** `data` is the whole data stage of an OUT request. The reply may be longer than the host asked for. */
  answer(setup: SetupPacket, data: Uint8Array): Uint8Array | 'stall';
  /** The status stage is over. Returns the address to answer at from now on. */
  conclude(setup: SetupPacket): number;
}
