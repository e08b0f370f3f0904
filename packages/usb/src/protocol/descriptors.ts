import { DeviceError } from '@sdk/core';
import { concatBytes, le16, viewOf } from './bytes.js';

/** The values of `bDescriptorType`. */
export const DescriptorType = {
  device: 1,
  configuration: 2,
  string: 3,
  interface: 4,
  endpoint: 5,
  deviceQualifier: 6,
  otherSpeedConfiguration: 7,
  association: 11,
  bos: 15,
  deviceCapability: 16,
  hid: 0x21,
  hidReport: 0x22,
  hub: 0x29,
  superSpeedHub: 0x2a,
  endpointCompanion: 0x30,
} as const;

const TRANSFER_TYPES = ['control', 'isochronous', 'bulk', 'interrupt'] as const;
/** An endpoint's transfer type. */
export type TransferType = (typeof TRANSFER_TYPES)[number];

/** What a device or an interface is, as three codes that the USB-IF assigns. */
export interface ClassCodes {
  readonly classCode: number;
  readonly subclass: number;
  readonly protocol: number;
}

/** A device descriptor, decoded. */
export interface DeviceDescriptor extends ClassCodes {
  /** In binary-coded decimal: 0x0200. */
  readonly usbVersion: number;
  /** As on the wire: bytes, or their logarithm at SuperSpeed. */
  readonly maxPacket0: number;
  readonly vendorId: number;
  readonly productId: number;
  readonly deviceVersion: number;
  readonly manufacturerIndex: number;
  readonly productIndex: number;
  readonly serialIndex: number;
  readonly configurationCount: number;
}

/** An endpoint descriptor, decoded with its SuperSpeed companion. */
export interface EndpointDescriptor {
  /** The endpoint's number, with bit 7 set for IN. */
  readonly address: number;
  readonly type: TransferType;
  readonly maxPacket: number;
  /** As on the wire, so its unit depends on the speed and the type. */
  readonly interval: number;
  /** Packets beyond the first in a burst (SuperSpeed) or a microframe (high speed). */
  readonly maxBurst: number;
}

/** One alternate setting of an interface, with its endpoints. */
export interface InterfaceDescriptor extends ClassCodes {
  readonly number: number;
  readonly alternate: number;
  readonly endpoints: readonly EndpointDescriptor[];
  /** The descriptors that its class defines, whole. */
  readonly extra: readonly Uint8Array[];
  /** On a device: how many interfaces, from this one on, to announce as one function. */
  readonly associates?: number;
}

/** A configuration descriptor, with its interfaces. */
export interface ConfigurationDescriptor {
  readonly value: number;
  readonly selfPowered: boolean;
  readonly remoteWakeup?: boolean;
  /** In units of 2 mA, or of 8 mA at SuperSpeed. */
  readonly maxPower: number;
  /** One for each alternate setting. */
  readonly interfaces: readonly InterfaceDescriptor[];
}

export const isIn = (endpointAddress: number): boolean => (endpointAddress & 0x80) !== 0;

/** Puts the length and the type in front of a descriptor's fields. */
export const descriptor = (type: number, ...fields: number[]): Uint8Array =>
  Uint8Array.of(fields.length + 2, type, ...fields);

/** EINVAL unless `bytes` start with a descriptor of this type that has at least `size` bytes. */
export function checkDescriptor(bytes: Uint8Array, name: keyof typeof DescriptorType, size: number): DataView {
  if (bytes.length >= size && bytes[1] === DescriptorType[name]) return viewOf(bytes);
  const fault = bytes.length < size ? `has ${bytes.length} bytes, not ${size}` : `is of type ${bytes[1]}`;
  throw new DeviceError('EINVAL', `its ${name} descriptor ${fault}`);
}

const classCodesAt = (view: DataView, at: number): ClassCodes => ({
  classCode: view.getUint8(at),
  subclass: view.getUint8(at + 1),
  protocol: view.getUint8(at + 2),
});

export function encodeDevice(device: DeviceDescriptor): Uint8Array {
  return descriptor(
    DescriptorType.device,
    ...le16(device.usbVersion),
    ...[device.classCode, device.subclass, device.protocol, device.maxPacket0],
    ...[device.vendorId, device.productId, device.deviceVersion].flatMap(le16),
    ...[device.manufacturerIndex, device.productIndex, device.serialIndex, device.configurationCount],
  );
}

export function decodeDevice(bytes: Uint8Array): DeviceDescriptor {
  const view = checkDescriptor(bytes, 'device', 18);
  return {
    usbVersion: view.getUint16(2, true),
    ...classCodesAt(view, 4),
    maxPacket0: view.getUint8(7),
    vendorId: view.getUint16(8, true),
    productId: view.getUint16(10, true),
    deviceVersion: view.getUint16(12, true),
    manufacturerIndex: view.getUint8(14),
    productIndex: view.getUint8(15),
    serialIndex: view.getUint8(16),
    configurationCount: view.getUint8(17),
  };
}

function encodeEndpoint(endpoint: EndpointDescriptor, superSpeed: boolean): Uint8Array[] {
  const { address, type, maxPacket, interval, maxBurst } = endpoint;
  const size = superSpeed ? maxPacket : maxPacket | (maxBurst << 11);
  const main = descriptor(DescriptorType.endpoint, address, TRANSFER_TYPES.indexOf(type), ...le16(size), interval);
  if (!superSpeed) return [main];
  const bytesPerInterval = type === 'bulk' || type === 'control' ? 0 : maxPacket * (maxBurst + 1);
  return [main, descriptor(DescriptorType.endpointCompanion, maxBurst, 0, ...le16(bytesPerInterval))];
}

export function encodeConfiguration(configuration: ConfigurationDescriptor, superSpeed: boolean): Uint8Array {
  const { value, selfPowered, remoteWakeup, maxPower, interfaces } = configuration;
  const body = concatBytes(
    interfaces.flatMap(({ number, alternate, classCode, subclass, protocol, endpoints, extra, associates }) => [
      ...(associates
        ? [descriptor(DescriptorType.association, number, associates, classCode, subclass, protocol, 0)]
        : []),
      descriptor(DescriptorType.interface, number, alternate, endpoints.length, classCode, subclass, protocol, 0),
      ...extra,
      ...endpoints.flatMap((endpoint) => encodeEndpoint(endpoint, superSpeed)),
    ]),
  );
  const count = new Set(interfaces.map(({ number }) => number)).size;
  const attributes = 0x80 | (selfPowered ? 0x40 : 0) | (remoteWakeup ? 0x20 : 0);
  const fields = [...le16(9 + body.length), count, value, 0, attributes, maxPower];
  return concatBytes([descriptor(DescriptorType.configuration, ...fields), body]);
}

function decodeEndpoint(bytes: Uint8Array): EndpointDescriptor {
  const view = checkDescriptor(bytes, 'endpoint', 7);
  const size = view.getUint16(4, true);
  return {
    address: view.getUint8(2) & 0x8f,
    type: TRANSFER_TYPES[view.getUint8(3) & 3] ?? 'control',
    maxPacket: size & 0x7ff,
    maxBurst: (size >> 11) & 3,
    interval: view.getUint8(6),
  };
}

/** Reads a configuration with all that follows it. EINVAL if it is malformed. */
export function decodeConfiguration(bytes: Uint8Array): ConfigurationDescriptor {
  const header = checkDescriptor(bytes, 'configuration', 9);
  const interfaces: (InterfaceDescriptor & { endpoints: EndpointDescriptor[]; extra: Uint8Array[] })[] = [];
  for (let at = 0; at < bytes.length;) {
    const length = header.getUint8(at);
    if (length < 2 || at + length > bytes.length) {
      throw new DeviceError('EINVAL', `the descriptor at byte ${at} of its configuration claims ${length} bytes`);
    }
    const part = bytes.subarray(at, (at += length));
    const current = interfaces.at(-1);
    if (part[1] === DescriptorType.interface) {
      const view = checkDescriptor(part, 'interface', 9);
      const identity = { number: view.getUint8(2), alternate: view.getUint8(3), ...classCodesAt(view, 5) };
      interfaces.push({ ...identity, endpoints: [], extra: [] });
    } else if (part[1] === DescriptorType.endpoint) {
      current?.endpoints.push(decodeEndpoint(part));
    } else if (part[1] === DescriptorType.endpointCompanion) {
      const maxBurst = Math.min(checkDescriptor(part, 'endpointCompanion', 6).getUint8(2), 15);
      const endpoint = current?.endpoints.pop();
      if (endpoint) current?.endpoints.push({ ...endpoint, maxBurst });
    } else {
      current?.extra.push(part);
    }
  }
  const selfPowered = (header.getUint8(7) & 0x40) !== 0;
  const wakeup = header.getUint8(7) & 0x20 ? { remoteWakeup: true } : {};
  return { value: header.getUint8(5), selfPowered, ...wakeup, maxPower: header.getUint8(8), interfaces };
}

const LONGEST_STRING = 126;

export function encodeString(text: string): Uint8Array {
  if (text.length > LONGEST_STRING) throw new RangeError(`a USB string has at most ${LONGEST_STRING} characters`);
  return descriptor(DescriptorType.string, ...text.split('').flatMap((unit) => le16(unit.charCodeAt(0))));
}

export function decodeString(bytes: Uint8Array): string {
  const view = checkDescriptor(bytes, 'string', 2);
  const end = Math.min(view.getUint8(0), bytes.length);
  let text = '';
  for (let at = 2; at + 2 <= end; at += 2) text += String.fromCharCode(view.getUint16(at, true));
  return text;
}
