import { readCell } from '../bytes.js';

export const MAGIC = 0xd00dfeed;
export const VERSION = 17;
export const OLDEST_VERSION = 16;
export const HEADER_SIZE = 40;
export const RESERVATION_SIZE = 16;

/** Byte offsets of the header's fields. */
export const HEADER = {
  magic: 0,
  totalSize: 4,
  structureOffset: 8,
  stringsOffset: 12,
  reservationsOffset: 16,
  version: 20,
  compatibleVersion: 24,
  bootCpu: 28,
  stringsSize: 32,
  structureSize: 36,
} as const;

export const BEGIN_NODE = 1;
export const END_NODE = 2;
export const PROPERTY = 3;
export const NOP = 4;
export const END = 9;

export const padded = (size: number) => (size + 3) & ~3;

export const isBlob = (bytes: Uint8Array) => bytes.length >= 4 && readCell(bytes, 0) === MAGIC;
