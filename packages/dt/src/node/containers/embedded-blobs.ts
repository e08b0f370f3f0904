import { HEADER, HEADER_SIZE, MAGIC, OLDEST_VERSION, VERSION } from '../../blob/format.js';
import { readBlob } from '../../blob/read-blob.js';
import { cellBytes, hex, readCell } from '../../bytes.js';
import { DtError } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import type { Container } from './container.js';

const MAGIC_BYTES = Buffer.from(cellBytes([MAGIC]));

/** Where blobs start in a file: behind a signature, after a kernel, or one after another. */
export function blobOffsets(bytes: Uint8Array): number[] {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const offsets: number[] = [];
  for (let at = 0; offsets.length <= LIMITS.choices && (at = buffer.indexOf(MAGIC_BYTES, at)) >= 0;) {
    if (isHeader(bytes.subarray(at))) {
      offsets.push(at);
      at += readCell(bytes, at + HEADER.totalSize);
    } else at++;
  }
  return offsets;
}

/** The magic number alone is also in any program that reads blobs. */
function isHeader(bytes: Uint8Array): boolean {
  if (bytes.length < HEADER_SIZE) return false;
  const field = (offset: number) => readCell(bytes, offset);
  const isInside = (offset: number) => field(offset) >= HEADER_SIZE && field(offset) <= field(HEADER.totalSize);
  return (
    [HEADER.version, HEADER.compatibleVersion].every((at) => field(at) >= OLDEST_VERSION && field(at) <= VERSION) &&
    [HEADER.structureOffset, HEADER.stringsOffset, HEADER.reservationsOffset].every(isInside)
  );
}

export function blobSeries(bytes: Uint8Array, offsets: readonly number[]): Container {
  const choices = offsets.map((start, index) => {
    const read = () => bytes.subarray(start, offsets[index + 1]);
    return { read, detail: () => [modelOf(read), `at ${hex(start)}`].filter(Boolean).join(', ') };
  });
  return { kind: 'a series of blobs', choices, preferred: offsets[0] === 0 ? choices[0] : undefined };
}

/** What a blob calls its board, for a list of choices. */
export function modelOf(read: () => Uint8Array): string | undefined {
  try {
    const { root, isOverlay } = readBlob(read());
    return root.string('model') ?? root.compatible[0] ?? (isOverlay ? 'an overlay' : undefined);
  } catch (error) {
    if (error instanceof DtError) return 'unreadable';
    throw error;
  }
}
