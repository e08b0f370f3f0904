import { errnoNumber, type Kernel } from '@sdk/core';
import { concatBytes, le16, le32, viewOf } from '../protocol/bytes.js';
import { encodeSetup } from '../protocol/requests.js';
import { tapUsb, type UsbTapEvent } from './tap.js';

/** LINKTYPE_USB_LINUX_MMAPPED: each packet starts with usbmon's 64-byte header. */
const LINK_TYPE = 220;
const [RECORD_HEADER, USBMON_HEADER, ISO_DESCRIPTOR] = [16, 64, 16];
/** What libpcap takes. A longer transfer is cut short, and keeps its true length in its header. */
const SNAP_LENGTH = 256 << 10;
const TYPE_CODES = { isochronous: 0, interrupt: 1, control: 2, bulk: 3 };
const IN_PROGRESS = -115;
const URB_DIR_IN = 0x200;

/** The transfers of a board, as a pcap file of usbmon records. */
export interface UsbCapture {
  /** The file as it stands. Its times are the board's, from power-on. */
  bytes(): Uint8Array;
  stop(): void;
}

/** Records every transfer of every host controller from now on, in memory. */
export function captureUsb(kernel: Kernel): UsbCapture {
  const version = [...le16(2), ...le16(4)];
  const header = Uint8Array.of(...le32(0xa1b2c3d4), ...version, ...[0, 0, SNAP_LENGTH, LINK_TYPE].flatMap(le32));
  const parts: Uint8Array[] = [header];
  return { bytes: () => concatBytes(parts), stop: tapUsb(kernel, (event) => parts.push(recordOf(event))) };
}

function recordOf({ kind, id, timeNs, device, address, endpoint, type, setup, length, data, errno }: UsbTapEvent) {
  const isSubmission = kind === 'submit';
  const isIn = (endpoint & 0x80) !== 0;
  const status = isSubmission ? IN_PROGRESS : errno ? errnoNumber(errno) : 0;
  const descriptors = type === 'isochronous' ? ISO_DESCRIPTOR : 0;
  const dataAt = USBMON_HEADER + descriptors;
  const kept = data.subarray(0, SNAP_LENGTH - dataAt);
  const [seconds, microseconds] = [Math.floor(timeNs / 1e9), Math.floor((timeNs % 1e9) / 1000)];

  const record = new Uint8Array(RECORD_HEADER + dataAt + kept.length);
  record.set([seconds, microseconds, dataAt + kept.length, dataAt + data.length].flatMap(le32));
  const packet = record.subarray(RECORD_HEADER);
  const view = viewOf(packet);
  const setupBytes = isSubmission && setup ? encodeSetup(setup) : undefined;
  // A flag is zero if its part is there, and otherwise a character that says why not.
  const flags = (setupBytes ? '\0' : '-') + (isIn === isSubmission ? (isIn ? '<' : '>') : '\0');
  view.setBigUint64(0, BigInt(id), true);
  packet.set([(isSubmission ? 'S' : 'C').charCodeAt(0), TYPE_CODES[type], endpoint, address], 8);
  packet.set([...le16(device.busNumber), flags.charCodeAt(0), flags.charCodeAt(1)], 12);
  packet.set([seconds, 0, microseconds, status, length, descriptors + kept.length].flatMap(le32), 16);
  if (setupBytes) packet.set(setupBytes, 40);
  view.setUint32(56, isIn ? URB_DIR_IN : 0, true);
  if (descriptors > 0) {
    packet.set([errno ? 1 : 0, 1].flatMap(le32), 40);
    packet.set([1, isSubmission ? 0 : status, 0, length].flatMap(le32), 60);
  }
  packet.set(kept, dataAt);
  return record;
}
