import type { Transfer } from '../host/transfer.js';
import type { ConfigurationDescriptor, DeviceDescriptor } from '../protocol/descriptors.js';
import type { UsbSpeed } from '../protocol/speed.js';

/** What a device said of itself when it was last reset. */
export interface DeviceSummary {
  readonly speed: UsbSpeed;
  readonly address: number;
  readonly descriptor: DeviceDescriptor;
  readonly configuration: ConfigurationDescriptor;
}

/** A device as a USB/IP server needs it. A `DirectHost` of `@sdk/usb/model` is one. */
export interface ExportedDevice {
  /** False once the device that was last reset has left the bus. */
  readonly isConnected: boolean;
  /** Resets and addresses the device, and leaves it unconfigured. Undefined if there is none, or it does not answer. */
  reset(): DeviceSummary | undefined;
  /** It completes during a later `run`. */
  submit(transfer: Transfer): void;
  /** Completes it at once, as `cancelled`. */
  cancel(transfer: Transfer): void;
  /** Lets the device's time pass. Returns whether any transaction was made. */
  run(us: number): boolean;
}
