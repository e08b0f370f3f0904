import { DeviceError, type Kconfig } from '@sdk/core';
import { isIn, type ClassCodes, type EndpointDescriptor } from '../protocol/descriptors.js';
import type { InterfaceDescriptor, TransferType } from '../protocol/descriptors.js';
import type { AttachedDevice } from './attached-device.js';

/** A host's driver for one class of interface. */
export interface ClassDriver<Handle = unknown> {
  readonly name: string;
  readonly kconfig?: Kconfig;
  /** The interfaces that it takes. A code that is left out matches any. */
  readonly matches: Partial<ClassCodes>;
  /** Returns what users hold to work the interface. */
  probe(device: AttachedDevice, usbInterface: InterfaceDescriptor): Handle;
}

export function driverFor(drivers: readonly ClassDriver[], found: InterfaceDescriptor): ClassDriver | undefined {
  const codes = ['classCode', 'subclass', 'protocol'] as const;
  return drivers.find(({ matches }) => codes.every((code) => (matches[code] ?? found[code]) === found[code]));
}

export function endpointOf(
  { endpoints, number }: InterfaceDescriptor,
  type: TransferType,
  direction: 'in' | 'out',
): EndpointDescriptor {
  const endpoint = endpoints.find((each) => each.type === type && isIn(each.address) === (direction === 'in'));
  if (!endpoint) throw new DeviceError('ENODEV', `interface ${number} has no ${type} ${direction} endpoint`);
  return endpoint;
}
