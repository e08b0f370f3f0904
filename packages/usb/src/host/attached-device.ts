import { Scope, type LogLevel } from '@sdk/core';
import { decodeConfiguration, decodeDevice } from '../protocol/descriptors.js';
import type { ConfigurationDescriptor, DeviceDescriptor } from '../protocol/descriptors.js';
import type { UsbSpeed } from '../protocol/speed.js';
import type { Bus } from './bus.js';
import type { DevicePlace } from './controller.js';
import type { UsbDevice } from './device.js';
import { Pipes } from './pipes.js';
import type { PortWatcher } from './port-watcher.js';

/** A device from its reset on, with what the stack keeps to itself. */
export class AttachedDevice extends Pipes implements UsbDevice {
  readonly busNumber: number;
  readonly speed: UsbSpeed;
  /** Both are blank until they have been read, which only a tap can see. */
  descriptor: DeviceDescriptor = decodeDevice(Uint8Array.of(18, 1, ...new Uint8Array(16)));
  configuration: ConfigurationDescriptor = decodeConfiguration(Uint8Array.of(9, 2, ...new Uint8Array(7)));
  manufacturer: string | undefined;
  product: string | undefined;
  serial: string | undefined;
  /** Set on a hub. */
  downstream: PortWatcher | undefined;
  /** What the class drivers made of its interfaces. */
  readonly functions: { readonly driver: string; readonly handle: unknown }[] = [];
  /** Closes when it is disconnected. */
  readonly scope = new Scope();

  constructor(
    readonly bus: Bus,
    readonly place: DevicePlace,
    readonly port: string,
    readonly parent: AttachedDevice | undefined,
  ) {
    super(bus.device, bus.controller.open(place));
    this.busNumber = bus.number;
    this.speed = place.speed;
  }

  get vendorId(): number {
    return this.descriptor.vendorId;
  }

  get productId(): number {
    return this.descriptor.productId;
  }

  protected get tapped(): UsbDevice {
    return this;
  }

  log(level: LogLevel, message: string): void {
    this.controller.kernel.print(level, `usb ${this.port}`, message);
  }

  /** Runs `work` later, where it may wait, unless the device has gone by then. */
  queueWork(work: () => void): void {
    this.controller.queueWork(() => this.isConnected && work());
  }

  disconnect(): void {
    this.isConnected = false;
    this.downstream?.disconnectAll();
    this.channel.close();
    this.scope.close();
  }
}
