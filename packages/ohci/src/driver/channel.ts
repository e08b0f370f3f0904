import { DeviceError, hex } from '@sdk/core';
import { largestControlPacket } from '@sdk/usb';
import type { DeviceChannel, DeviceFacts, EndpointDescriptor, Transfer, UsbSpeed } from '@sdk/usb';
import type { Ohci } from './controller.js';
import { Endpoint } from './endpoint.js';

/** One device: an ED for each of its endpoints. */
export class Channel implements DeviceChannel {
  private address = 0;
  private readonly endpoints = new Map<number, Endpoint>();

  constructor(
    private readonly ohci: Ohci,
    private readonly speed: UsbSpeed,
  ) {
    this.add({ address: 0, type: 'control', maxPacket: largestControlPacket(speed), interval: 0 });
  }

  update({ address, maxPacket0 }: DeviceFacts): void {
    this.address = address ?? this.address;
    this.endpoint(0).change({ address, maxPacket: maxPacket0 });
  }

  configure(endpoints: readonly EndpointDescriptor[]): void {
    for (const address of this.endpoints.keys()) if (address !== 0) this.remove(address);
    for (const endpoint of endpoints) this.add(endpoint);
  }

  submit(transfer: Transfer): void {
    this.endpoint(transfer.endpoint).submit(transfer);
  }

  cancel(transfer: Transfer): void {
    this.endpoints.get(transfer.endpoint)?.cancel(transfer);
  }

  resetEndpoint(address: number): void {
    this.endpoint(address).resetToggle();
  }

  close(): void {
    for (const address of this.endpoints.keys()) this.remove(address);
  }

  private add(shape: Pick<EndpointDescriptor, 'address' | 'type' | 'maxPacket' | 'interval'>): void {
    const { address, type, maxPacket, interval } = shape;
    const { lists } = this.ohci;
    const list = type === 'control' || type === 'bulk' ? lists[type] : lists.periodic(interval);
    const settings = { address: this.address, endpoint: address & 0xf, lowSpeed: Number(this.speed === 'low') };
    this.endpoints.set(address, new Endpoint(this.ohci, list, { ...settings, maxPacket }));
  }

  private remove(address: number): void {
    const endpoint = this.endpoint(address);
    this.endpoints.delete(address);
    endpoint.close();
  }

  private endpoint(address: number): Endpoint {
    const endpoint = this.endpoints.get(address);
    if (!endpoint) throw new DeviceError('ENOENT', `endpoint ${hex(address)} is not open`);
    return endpoint;
  }
}
