import { le16, viewOf } from './bytes.js';

const TYPES = ['standard', 'class', 'vendor', 'reserved'] as const;
const RECIPIENTS = ['device', 'interface', 'endpoint', 'other'] as const;

/** The eight bytes that open a control transfer. */
export interface SetupPacket {
  readonly direction: 'in' | 'out';
  readonly type: (typeof TYPES)[number];
  readonly recipient: (typeof RECIPIENTS)[number];
  readonly request: number;
  readonly value: number;
  readonly index: number;
  readonly length: number;
}

/** The standard requests of chapter 9. */
export const UsbRequest = {
  getStatus: 0,
  clearFeature: 1,
  setFeature: 3,
  setAddress: 5,
  getDescriptor: 6,
  getConfiguration: 8,
  setConfiguration: 9,
  getInterface: 10,
  setInterface: 11,
  setExitLatency: 48,
  setIsochronousDelay: 49,
} as const;

export const ENDPOINT_HALT = 0;
export const REMOTE_WAKEUP = 1;

/** The eight bytes of a setup packet. */
export function encodeSetup({ direction, type, recipient, request, value, index, length }: SetupPacket): Uint8Array {
  const requestType = (direction === 'in' ? 0x80 : 0) | (TYPES.indexOf(type) << 5) | RECIPIENTS.indexOf(recipient);
  return Uint8Array.of(requestType, request, ...le16(value), ...le16(index), ...le16(length));
}

/** A reserved recipient reads as 'other'. */
export function decodeSetup(packet: Uint8Array): SetupPacket {
  const view = viewOf(packet);
  const requestType = view.getUint8(0);
  return {
    direction: requestType & 0x80 ? 'in' : 'out',
    type: TYPES[(requestType >> 5) & 3] ?? 'reserved',
    recipient: RECIPIENTS[requestType & 0x1f] ?? 'other',
    request: view.getUint8(1),
    value: view.getUint16(2, true),
    index: view.getUint16(4, true),
    length: view.getUint16(6, true),
  };
}
