import { hex, readCell } from '../../bytes.js';
import { DtError } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import { inflate } from './compression.js';
import type { Container } from './container.js';
import { modelOf } from './embedded-blobs.js';

const MAGIC = 0xd7b7ab1e;
const HEADER = { entrySize: 12, count: 16, entries: 20, version: 28, end: 32 } as const;
const ENTRY = { size: 0, offset: 4, id: 8, revision: 12, flags: 16, end: 32 } as const;
/** From version 1 on, these flags say how an entry is compressed: 1 for zlib, 2 for gzip. */
const COMPRESSION = 0xf;

export const isAndroidTable = (bytes: Uint8Array) => bytes.length >= HEADER.end && readCell(bytes, 0) === MAGIC;

/** The trees of Android's `dtbo.img` or `dtb.img`. */
export function androidTable(bytes: Uint8Array, file: string): Container {
  const count = readCell(bytes, HEADER.count);
  const entrySize = readCell(bytes, HEADER.entrySize);
  const first = readCell(bytes, HEADER.entries);
  if (count === 0) throw new DtError(`${file} is an Android device tree table with no entries`);
  if (entrySize < ENTRY.end || first + count * entrySize > bytes.length) {
    throw new DtError(`${file}: the Android device tree table is truncated or malformed: its entries do not fit`);
  }

  const choices = Array.from({ length: Math.min(count, LIMITS.choices + 1) }, (_, index) => {
    const field = (offset: number) => readCell(bytes, first + index * entrySize + offset);
    const read = () => {
      const end = field(ENTRY.offset) + field(ENTRY.size);
      if (end > bytes.length) throw new DtError(`${file}: the file is truncated: entry ${index} ends at byte ${end}`);
      const data = bytes.subarray(field(ENTRY.offset), end);
      const compression = readCell(bytes, HEADER.version) > 0 ? field(ENTRY.flags) & COMPRESSION : 0;
      return compression === 1 || compression === 2 ? inflate(data, `${file}#${index}`) : data;
    };
    const identity = `id ${hex(field(ENTRY.id))}, revision ${hex(field(ENTRY.revision))}`;
    return { read, detail: () => [modelOf(read), identity].filter(Boolean).join(', ') };
  });
  return { kind: 'an Android device tree table', choices };
}
