import { DeviceError } from '@sdk/core';
import { checkDescriptor, decodeConfiguration, decodeDevice } from '../protocol/descriptors.js';
import { decodeString, DescriptorType } from '../protocol/descriptors.js';
import { UsbRequest } from '../protocol/requests.js';
import { isSuperSpeed, largestControlPacket } from '../protocol/speed.js';
import type { AttachedDevice } from './attached-device.js';

const SET_ADDRESS_RECOVERY_US = 2000;
const LAST_ADDRESS = 127;

/** Takes a device that has just been reset to its first configuration. */
export function enumerate(device: AttachedDevice): void {
  giveAddress(device);
  learnMaxPacket0(device);
  device.descriptor = decodeDevice(getDescriptor(device, 'device', 18));
  const total = checkDescriptor(getDescriptor(device, 'configuration', 9), 'configuration', 9).getUint16(2, true);
  device.configuration = decodeConfiguration(getDescriptor(device, 'configuration', total));
  readStrings(device);

  device.useSettings(device.configuration.interfaces.filter(({ alternate }) => alternate === 0));
  device.control({ direction: 'out', request: UsbRequest.setConfiguration, value: device.configuration.value });
}

function getDescriptor(device: AttachedDevice, type: keyof typeof DescriptorType, length: number, at = 0, index = 0) {
  const value = (DescriptorType[type] << 8) | at;
  return device.control({ direction: 'in', request: UsbRequest.getDescriptor, value, index, length });
}

function giveAddress(device: AttachedDevice): void {
  const { channel, bus } = device;
  if (channel.assignAddress) {
    device.address = channel.assignAddress();
  } else {
    let address = 1;
    while (bus.addresses.has(address)) address++;
    if (address > LAST_ADDRESS) throw new DeviceError('ENOSPC', `all ${LAST_ADDRESS} addresses are taken`);
    bus.addresses.add(address);
    device.scope.defer(() => bus.addresses.delete(address));
    device.control({ direction: 'out', request: UsbRequest.setAddress, value: address });
    device.address = address;
    channel.update({ address });
  }
  device.controller.delay(SET_ADDRESS_RECOVERY_US);
}

/** The size is in the first eight bytes, which fit a packet of any size. */
function learnMaxPacket0(device: AttachedDevice): void {
  const { speed } = device;
  const coded = checkDescriptor(getDescriptor(device, 'device', 8), 'device', 8).getUint8(7);
  const maxPacket0 = isSuperSpeed(speed) ? 2 ** coded : coded;
  if (maxPacket0 === largestControlPacket(speed)) return;
  if (speed !== 'full' || ![8, 16, 32].includes(maxPacket0)) {
    throw new DeviceError('EMSGSIZE', `endpoint 0 cannot have packets of ${maxPacket0} bytes at ${speed} speed`);
  }
  device.channel.update({ maxPacket0 });
}

function readStrings(device: AttachedDevice): void {
  // Strings are optional, so a device that refuses or garbles one still works.
  const attempt = <T>(read: () => T): T | undefined => {
    try {
      return read();
    } catch (error) {
      if (DeviceError.is(error, 'EPIPE') || DeviceError.is(error, 'EINVAL')) return undefined;
      throw error;
    }
  };
  const { manufacturerIndex, productIndex, serialIndex } = device.descriptor;
  const indexes = [manufacturerIndex, productIndex, serialIndex];
  if (indexes.every((index) => index === 0)) return;
  const language = attempt(() => checkDescriptor(getDescriptor(device, 'string', 255), 'string', 4).getUint16(2, true));
  if (language === undefined) return;
  [device.manufacturer, device.product, device.serial] = indexes.map((index) =>
    index === 0 ? undefined : attempt(() => decodeString(getDescriptor(device, 'string', 255, index, language))),
  );
}
