import { le32, viewOf } from './bytes.js';

export const BULK_ONLY_SCSI = { classCode: 8, subclass: 6, protocol: 0x50 } as const;

export const StorageRequest = { getMaxLun: 0xfe, reset: 0xff } as const;
export const CommandStatus = { passed: 0, failed: 1, phaseError: 2 } as const;

export const Scsi = {
  testUnitReady: 0x00,
  requestSense: 0x03,
  inquiry: 0x12,
  modeSense6: 0x1a,
  startStopUnit: 0x1b,
  preventRemoval: 0x1e,
  readCapacity10: 0x25,
  read10: 0x28,
  write10: 0x2a,
  synchronizeCache: 0x35,
} as const;

export const SenseKey = { none: 0, notReady: 2, illegalRequest: 5, unitAttention: 6, dataProtect: 7 } as const;
export const SENSE_SIZE = 18;
export const INQUIRY_SIZE = 36;

export const COMMAND_SIZE = 31;
export const STATUS_SIZE = 13;
const COMMAND_SIGNATURE = 0x43425355;
const STATUS_SIGNATURE = 0x53425355;

/** The bulk-only transport's command block wrapper (CBW). */
export interface CommandWrapper {
  readonly tag: number;
  /** How many bytes the host expects to move. */
  readonly length: number;
  readonly direction: 'in' | 'out';
  readonly lun: number;
  readonly command: Uint8Array;
}

/** The bulk-only transport's command status wrapper (CSW). */
export interface StatusWrapper {
  readonly tag: number;
  readonly residue: number;
  readonly status: number;
}

export function encodeCommand({ tag, length, direction, lun, command }: CommandWrapper): Uint8Array {
  const bytes = new Uint8Array(COMMAND_SIZE);
  bytes.set([...[COMMAND_SIGNATURE, tag, length].flatMap(le32), direction === 'in' ? 0x80 : 0, lun, command.length]);
  bytes.set(command, 15);
  return bytes;
}

/** Undefined if it is not valid. The command comes padded to 16 bytes. */
export function decodeCommand(bytes: Uint8Array): CommandWrapper | undefined {
  const view = viewOf(bytes);
  if (bytes.length !== COMMAND_SIZE || view.getUint32(0, true) !== COMMAND_SIGNATURE) return undefined;
  return {
    tag: view.getUint32(4, true),
    length: view.getUint32(8, true),
    direction: view.getUint8(12) & 0x80 ? 'in' : 'out',
    lun: view.getUint8(13) & 0xf,
    command: bytes.subarray(15),
  };
}

export const encodeStatus = ({ tag, residue, status }: StatusWrapper): Uint8Array =>
  Uint8Array.of(...[STATUS_SIGNATURE, tag, residue].flatMap(le32), status);

/** Undefined if it is not valid. */
export function decodeStatus(bytes: Uint8Array): StatusWrapper | undefined {
  const view = viewOf(bytes);
  if (bytes.length !== STATUS_SIZE || view.getUint32(0, true) !== STATUS_SIGNATURE) return undefined;
  return { tag: view.getUint32(4, true), residue: view.getUint32(8, true), status: view.getUint8(12) };
}
