import { DeviceError, hex } from '@sdk/core';
import { largestControlPacket } from '@sdk/usb';
import type { DeviceChannel, DeviceFacts, DevicePlace, EndpointDescriptor, Transfer } from '@sdk/usb';
import { CAPABILITIES, CHARACTERISTICS, SPEEDS } from '../descriptors.js';
import type { Ehci } from './controller.js';
import { Endpoint, type EndpointSettings } from './endpoint.js';

type Shape = Pick<EndpointDescriptor, 'address' | 'type' | 'maxPacket' | 'interval'>;

/** The microframes of a frame in which to poll, for intervals of 1, 2 and 4. */
const START_MASKS = [0xff, 0x55, 0x11];
/** A split that starts in microframe 0 is asked for its result in 2, 3 and 4. */
const COMPLETE_SPLITS = 0x1c;

/** One device: a queue head for each of its endpoints. */
export class Channel implements DeviceChannel {
  private address = 0;
  private control: Shape;
  private readonly endpoints = new Map<number, Endpoint>();

  constructor(
    private readonly ehci: Ehci,
    private readonly place: DevicePlace,
  ) {
    this.control = { address: 0, type: 'control', maxPacket: largestControlPacket(place.speed), interval: 0 };
    this.add(this.control);
  }

  update({ address, maxPacket0 }: DeviceFacts): void {
    if (address === undefined && maxPacket0 === undefined) return;
    this.address = address ?? this.address;
    this.control = { ...this.control, maxPacket: maxPacket0 ?? this.control.maxPacket };
    this.endpoint(0).change(this.settingsOf(this.control));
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

  private add(shape: Shape): void {
    this.endpoints.set(shape.address, new Endpoint(this.ehci, this.settingsOf(shape)));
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

  private settingsOf({ address, type, maxPacket, interval }: Shape): EndpointSettings {
    const { speed, translator, rootPort } = this.place;
    const { schedules } = this.ehci;
    const isSplit = speed !== 'high';
    const isPeriodic = type === 'interrupt';
    // The interval counts frames, but at high speed it is one more than the logarithm of a count of microframes.
    const exponent = isSplit ? 3 : Math.min(Math.max(interval, 1), 16) - 1;
    const frames = isSplit ? interval : (2 ** exponent) >> 3;
    return {
      list: isPeriodic ? schedules.periodic(frames) : schedules.async,
      maxPacket,
      characteristics: CHARACTERISTICS.encode({
        address: this.address,
        endpoint: address & 0xf,
        speed: SPEEDS.findIndex((each) => each === speed),
        toggleFromQtd: Number(type === 'control'),
        maxPacket,
        slowControl: Number(isSplit && type === 'control'),
      }),
      capabilities: CAPABILITIES.encode({
        startMask: isPeriodic ? (START_MASKS[exponent] ?? 1) : 0,
        completeMask: isPeriodic && isSplit ? COMPLETE_SPLITS : 0,
        hubAddress: translator?.hub instanceof Channel ? translator.hub.address : 0,
        hubPort: isSplit ? (translator?.port ?? rootPort + 1) : 0,
        multiplier: 1,
      }),
    };
  }
}
