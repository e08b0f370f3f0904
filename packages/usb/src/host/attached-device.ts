import { DeviceError, Scope, type LogLevel } from '@sdk/core';
import { decodeConfiguration, decodeDevice } from '../protocol/descriptors.js';
import type { ConfigurationDescriptor, DeviceDescriptor } from '../protocol/descriptors.js';
import type { EndpointDescriptor, InterfaceDescriptor } from '../protocol/descriptors.js';
import { UsbRequest } from '../protocol/requests.js';
import type { UsbSpeed } from '../protocol/speed.js';
import type { Bus } from './bus.js';
import type { DevicePlace } from './controller.js';
import type { UsbDevice } from './device.js';
import { Pipes } from './pipes.js';
import type { PortWatcher } from './port-watcher.js';

/** A device from its reset on, with the stack's private state. */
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
  private settings: readonly InterfaceDescriptor[] = [];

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

  selectAlternate(number: number, alternate: number): void {
    const chosen = this.configuration.interfaces.find((each) => each.number === number && each.alternate === alternate);
    if (!chosen) throw new DeviceError('EINVAL', `the device has no setting ${alternate} of interface ${number}`);
    const request = UsbRequest.setInterface;
    this.control({ direction: 'out', recipient: 'interface', request, value: alternate, index: number });
    this.useSettings(this.settings.map((each) => (each.number === number ? chosen : each)));
    for (const { address, type } of chosen.endpoints) if (type !== 'isochronous') this.channel.resetEndpoint(address);
  }

  /** Opens their endpoints, less any that the controller could not be given. */
  useSettings(settings: readonly InterfaceDescriptor[]): void {
    const usable = new Map<number, EndpointDescriptor>();
    for (const endpoint of settings.flatMap(({ endpoints }) => endpoints)) {
      const { address, maxPacket, type } = endpoint;
      const isSupported = type === 'isochronous' ? this.bus.controller.hasIsochronous : type !== 'control';
      if (isSupported && (address & 0xf) !== 0 && maxPacket > 0 && !usable.has(address)) usable.set(address, endpoint);
      else this.log('warning', `skipping the ${type} endpoint 0x${address.toString(16)}`);
    }
    this.openEndpoints([...usable.values()]);
    this.settings = settings;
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
