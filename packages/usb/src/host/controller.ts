import type { EndpointDescriptor } from '../protocol/descriptors.js';
import type { UsbSpeed } from '../protocol/speed.js';
import type { Transfer } from './transfer.js';

/** The operations that a host controller's driver implements. Failures are thrown as DeviceErrors. */
export interface HostController {
  /** Its root ports, already powered. */
  readonly ports: readonly HubPort[];
  /** Set if it can serve isochronous endpoints. Otherwise it is never told of one. */
  readonly hasIsochronous?: boolean;
  /** Prepares endpoint 0 of a device that has just been reset. */
  open(place: DevicePlace): DeviceChannel;
}

/** A downstream port, of the controller or of a hub. */
export interface HubPort {
  readonly name: string;
  /** `changed` says that whatever was enumerated here is no more. Reading it clears it. */
  sense(): { readonly connected: boolean; readonly changed: boolean };
  /** Resets the device, enables the port, and returns the speed that they agreed on. */
  reset(): UsbSpeed;
  /** Cuts off a device that has failed, so that it cannot answer in place of the next one. */
  disable(): void;
}

/** Where a device is on the bus, and its speed. */
export interface DevicePlace {
  /** An index into `HostController.ports`. */
  readonly rootPort: number;
  /** The port at each hub on the way, counted from 1. */
  readonly route: readonly number[];
  readonly speed: UsbSpeed;
  /** For a low- or full-speed device behind a high-speed hub: that hub, and its port. */
  readonly translator?: { readonly hub: DeviceChannel; readonly port: number };
}

/** What enumeration learns that a controller needs to know. Each is told once, when it is learnt. */
export interface DeviceFacts {
  /** Never told to a controller that has `assignAddress`. */
  readonly address?: number;
  /** Until it is told, the largest that the speed allows. */
  readonly maxPacket0?: number;
  readonly hub?: { readonly ports: number; readonly thinkTime: number };
}

/** A controller's way to one device. Only `submit` may be called from a completion. */
export interface DeviceChannel {
  /** For a controller that picks and sets the address itself. Without it, the stack sends SET_ADDRESS. */
  assignAddress?(): number;
  update(facts: DeviceFacts): void;
  /** Replaces every endpoint but 0. */
  configure(endpoints: readonly EndpointDescriptor[]): void;
  /** Transfers on one endpoint complete in order, and one that fails does not hold up the next. */
  submit(transfer: Transfer): void;
  /** Returns once the transfer has completed, as `cancelled` unless it was quicker. */
  cancel(transfer: Transfer): void;
  /** Restarts the data toggle of an idle endpoint whose halt the device has just cleared. */
  resetEndpoint(address: number): void;
  /** Completes what is pending as `gone`, and frees everything. It does not fail. */
  close(): void;
}
