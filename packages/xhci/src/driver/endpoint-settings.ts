import type { EndpointDescriptor, UsbSpeed } from '@sdk/usb';
import { CONTROL_INDEX, ENDPOINT_TYPE_IN, EndpointType } from '../registers/contexts.js';

/** How often a transaction is tried before it fails. */
const ERROR_COUNT = 3;
const AVERAGE_BULK_TRB = 3072;

export const contextIndexOf = (address: number): number =>
  address === 0 ? CONTROL_INDEX : (address & 0xf) * 2 + (address >> 7);

export const controlSettings = (maxPacket: number) => ({
  type: EndpointType.control,
  maxPacket,
  errorCount: ERROR_COUNT,
  averageTrbLength: 8,
});

export function settingsOf({ address, type, maxPacket, maxBurst, interval }: EndpointDescriptor, speed: UsbSpeed) {
  const isSlow = speed === 'low' || speed === 'full';
  const isPeriodic = type === 'interrupt';
  const burst = isSlow || (speed === 'high' && !isPeriodic) ? 0 : maxBurst;
  const payload = isPeriodic ? maxPacket * (burst + 1) : 0;
  // Slow devices count frames, and fast ones give a logarithm of microframes, plus one.
  const period = isSlow ? Math.floor(Math.log2(Math.max(interval, 1) * 8)) : Math.min(Math.max(interval, 1), 16) - 1;
  return {
    type: EndpointType[type] + (address & 0x80 ? ENDPOINT_TYPE_IN : 0),
    maxPacket,
    maxBurst: burst,
    errorCount: ERROR_COUNT,
    interval: isPeriodic ? period : 0,
    averageTrbLength: isPeriodic ? payload : AVERAGE_BULK_TRB,
    maxPayloadPerInterval: payload,
  };
}
