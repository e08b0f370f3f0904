import { DeviceError } from '@sdk/core';
import type { FunctionEndpoint, UsbFunction } from '../functions/function.js';
import { isIn, type EndpointDescriptor, type InterfaceDescriptor } from '../protocol/descriptors.js';
import type { SetupPacket } from '../protocol/requests.js';
import type { UsbSpeed } from '../protocol/speed.js';
import type { DeviceController, EndpointOffer } from './controller.js';

interface Part {
  readonly fn: UsbFunction;
  /** The number that its interface 0 has on the device, and how many it has. */
  readonly first: number;
  readonly count: number;
  /** From the addresses that it describes to those of the controller. */
  readonly addresses: Map<number, number>;
}

/** Several functions as one, with their interfaces numbered in turn and their endpoints on the controller's. */
export class Composite implements UsbFunction {
  private readonly parts: Part[] = [];

  /** ENOSPC if the controller has too few endpoints, or too small ones. */
  constructor(functions: readonly UsbFunction[], { endpoints, maxSpeed }: DeviceController) {
    let first = 0;
    for (const fn of functions) {
      const count = new Set(fn.interfaces(maxSpeed).map(({ number }) => number)).size;
      this.parts.push({ fn, first, count, addresses: new Map() });
      first += count;
    }

    const needs = this.parts.flatMap((part) =>
      [...part.fn.interfaces(maxSpeed), ...part.fn.interfaces('full')].flatMap((setting) =>
        setting.endpoints.map((descriptor) => ({ part, descriptor })),
      ),
    );
    // The largest choose first, and each takes the smallest that will do.
    const free = endpoints.toSorted((one, other) => one.maxPacket - other.maxPacket);
    for (const { part, descriptor } of needs.sort((a, b) => b.descriptor.maxPacket - a.descriptor.maxPacket)) {
      const { address } = descriptor;
      if (!part.addresses.has(address)) part.addresses.set(address, take(free, descriptor) | (address & 0x80));
    }
  }

  /** Whether a function spans several interfaces, which the device's class then has to announce. */
  get hasAssociations(): boolean {
    return this.parts.some(({ count }) => count > 1);
  }

  interfaces(speed: UsbSpeed): InterfaceDescriptor[] {
    return this.parts.flatMap(({ fn, first, count, addresses }) =>
      fn.interfaces(speed, first).map((setting, index) => ({
        ...setting,
        number: first + setting.number,
        endpoints: setting.endpoints.map((each) => ({ ...each, address: addresses.get(each.address) ?? 0 })),
        ...(index === 0 && count > 1 && { associates: count }),
      })),
    );
  }

  start(endpoint: (address: number) => FunctionEndpoint, speed: UsbSpeed): void {
    for (const { fn, addresses } of this.parts) fn.start((address) => endpoint(addresses.get(address) ?? 0), speed);
  }

  stop(): void {
    for (const { fn } of this.parts) fn.stop();
  }

  select(number: number, alternate: number): void {
    const part = this.ownerOf(number);
    part?.fn.select?.(number - part.first, alternate);
  }

  suspend(isSuspended: boolean): void {
    for (const { fn } of this.parts) fn.suspend?.(isSuspended);
  }

  control(setup: SetupPacket, data: Uint8Array): Uint8Array | 'stall' {
    const { recipient, index } = setup;
    if (recipient === 'interface') {
      const part = this.ownerOf(index & 0xff);
      return part?.fn.control({ ...setup, index: index - part.first }, data) ?? 'stall';
    }
    for (const { fn, addresses } of this.parts) {
      const own = recipient === 'endpoint' ? [...addresses].find(([, given]) => given === index)?.[0] : index;
      const reply = own === undefined ? 'stall' : fn.control({ ...setup, index: own }, data);
      if (reply !== 'stall') return reply;
    }
    return 'stall';
  }

  private ownerOf(number: number): Part | undefined {
    return this.parts.find(({ first, count }) => number >= first && number < first + count);
  }
}

function take(free: EndpointOffer[], { address, type, maxPacket, maxBurst }: EndpointDescriptor): number {
  const direction = isIn(address) ? 'in' : 'out';
  const size = maxPacket * (type === 'bulk' ? 1 : maxBurst + 1);
  const offer = free.find((each) => each.maxPacket >= size && [direction, 'either'].includes(each.direction));
  if (!offer) {
    const wanted = `${type} ${direction.toUpperCase()} endpoint of ${size} bytes`;
    throw new DeviceError('ENOSPC', `the gadget needs one more ${wanted} than the controller has`);
  }
  free.splice(free.indexOf(offer), 1);
  return offer.number;
}
