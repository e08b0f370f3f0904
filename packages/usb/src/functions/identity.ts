import { concatBytes, le16, le32 } from '../protocol/bytes.js';
import { descriptor, DescriptorType, encodeConfiguration, encodeDevice } from '../protocol/descriptors.js';
import { encodeString, type ClassCodes } from '../protocol/descriptors.js';
import { isSuperSpeed, largestControlPacket, type UsbSpeed } from '../protocol/speed.js';
import type { UsbFunction } from './function.js';

/** What a device says of itself. */
export interface UsbIdentity {
  readonly vendorId: number;
  readonly productId: number;
  readonly manufacturer?: string;
  readonly product?: string;
  readonly serial?: string;
  /** The best that it can do. */
  readonly speed: UsbSpeed;
  /** The packet size of endpoint 0 at full speed: 8, 16, 32 or, unless given, 64. */
  readonly fullSpeedMaxPacket0?: number;
  readonly selfPowered?: boolean;
  /** Whether it can wake a suspended host. */
  readonly remoteWakeup?: boolean;
  /** For a class that is declared on the device and not only on its interfaces. */
  readonly deviceClass?: (speed: UsbSpeed) => ClassCodes;
}

export const ONLY_CONFIGURATION = 1;
const US_ENGLISH = 0x0409;

export const maxPacket0Of = (identity: UsbIdentity, speed: UsbSpeed): number =>
  (speed === 'full' ? identity.fullSpeedMaxPacket0 : undefined) ?? largestControlPacket(speed);

/** The answer to GET_DESCRIPTOR of a device with one configuration, which runs at `speed`. */
export function describe(identity: UsbIdentity, fn: UsbFunction, speed: UsbSpeed, value: number): Uint8Array | 'stall' {
  const index = value & 0xff;
  const strings = [identity.manufacturer, identity.product, identity.serial];
  const hasTwoUsb2Speeds = !isSuperSpeed(speed) && identity.speed !== 'low' && identity.speed !== 'full';
  const otherSpeed = speed === 'high' ? 'full' : 'high';
  const configuration = (at: UsbSpeed) => {
    const power = { selfPowered: identity.selfPowered ?? false, maxPower: isSuperSpeed(at) ? 12 : 50 };
    return encodeConfiguration(
      { value: ONLY_CONFIGURATION, ...power, remoteWakeup: identity.remoteWakeup, interfaces: fn.interfaces(at) },
      isSuperSpeed(at),
    );
  };

  switch (value >> 8) {
    case DescriptorType.device:
      return deviceDescriptor(identity, speed);
    case DescriptorType.configuration:
      return index === 0 ? configuration(speed) : 'stall';
    case DescriptorType.string: {
      if (index === 0) return descriptor(DescriptorType.string, ...le16(US_ENGLISH));
      const text = strings[index - 1];
      return text === undefined ? 'stall' : encodeString(text);
    }
    case DescriptorType.deviceQualifier:
      if (!hasTwoUsb2Speeds) return 'stall';
      return descriptor(DescriptorType.deviceQualifier, ...deviceDescriptor(identity, otherSpeed).subarray(2, 8), 1, 0);
    case DescriptorType.otherSpeedConfiguration:
      if (!hasTwoUsb2Speeds || index !== 0) return 'stall';
      return configuration(otherSpeed).with(1, DescriptorType.otherSpeedConfiguration);
    case DescriptorType.bos:
      return isSuperSpeed(identity.speed) ? capabilities() : 'stall';
    default:
      return 'stall';
  }
}

function deviceDescriptor(identity: UsbIdentity, speed: UsbSpeed): Uint8Array {
  const maxPacket0 = maxPacket0Of(identity, speed);
  return encodeDevice({
    usbVersion: isSuperSpeed(speed) ? 0x0320 : isSuperSpeed(identity.speed) ? 0x0210 : 0x0200,
    ...(identity.deviceClass?.(speed) ?? { classCode: 0, subclass: 0, protocol: 0 }),
    maxPacket0: isSuperSpeed(speed) ? Math.log2(maxPacket0) : maxPacket0,
    vendorId: identity.vendorId,
    productId: identity.productId,
    deviceVersion: 0x0100,
    manufacturerIndex: identity.manufacturer === undefined ? 0 : 1,
    productIndex: identity.product === undefined ? 0 : 2,
    serialIndex: identity.serial === undefined ? 0 : 3,
    configurationCount: 1,
  });
}

function capabilities(): Uint8Array {
  const linkPowerManagement = descriptor(DescriptorType.deviceCapability, 2, ...le32(2));
  const fullToSuperSpeed = descriptor(DescriptorType.deviceCapability, 3, 0, ...le16(0x0e), 1, 10, ...le16(2047));
  const body = concatBytes([linkPowerManagement, fullToSuperSpeed]);
  return concatBytes([descriptor(DescriptorType.bos, ...le16(5 + body.length), 2), body]);
}
