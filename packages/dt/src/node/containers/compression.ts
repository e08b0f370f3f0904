import { gunzipSync, inflateSync } from 'node:zlib';
import { DtError } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import { errorCode } from '../file-errors.js';

export const isGzip = (bytes: Uint8Array) => bytes[0] === 0x1f && bytes[1] === 0x8b;

/** Whether {@link inflate} failed only because something else follows the compressed stream. */
export const hasTrailingData = (error: unknown) =>
  error instanceof DtError && error.message.endsWith('incorrect header check');

export function inflate(bytes: Uint8Array, file: string): Uint8Array {
  const [format, unpack] = isGzip(bytes) ? ['gzip', gunzipSync] : ['zlib', inflateSync];
  try {
    return unpack(bytes, { maxOutputLength: LIMITS.fileBytes });
  } catch (error) {
    if (errorCode(error) === 'ERR_BUFFER_TOO_LARGE') {
      throw new DtError(`${file}: unpacked, it is larger than the limit of ${LIMITS.fileBytes >> 20} MiB`);
    }
    if (!errorCode(error)?.startsWith('Z_')) throw error;
    throw new DtError(`${file}: it is compressed with ${format}, but cannot be unpacked: ${(error as Error).message}`);
  }
}
