import { gunzipSync } from 'node:zlib';
import { DtError } from '@sdk/dt';
import { WHERE, type ConfigFile } from '../config.js';

const MOST_BYTES = 64 << 20;
const MOST_TEXT_BYTES = 4 << 20;

function inflated(bytes: Buffer, name: string): Buffer {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  try {
    return gunzipSync(bytes, { maxOutputLength: MOST_BYTES });
  } catch (error) {
    const why =
      error instanceof RangeError ? `it passes the limit of ${MOST_BYTES >> 20} MiB` : (error as Error).message;
    throw new DtError(`${name}: it is compressed with gzip, but cannot be unpacked: ${why}`);
  }
}

/**
 * Takes a configuration out of gzip, or out of a kernel that embeds one. Plain text stays as it is.
 * @throws DtError if it is damaged or too large.
 */
export function unpackConfig({ name, content }: ConfigFile): ConfigFile {
  const bytes = inflated(Buffer.from(content), name);
  const start = bytes.indexOf('IKCFG_ST\x1f\x8b', 0, 'latin1');
  const end = start < 0 ? -1 : bytes.indexOf('IKCFG_ED', start);
  const text = end < 0 ? bytes : inflated(bytes.subarray(start + 'IKCFG_ST'.length, end), name);
  if (text.length <= MOST_TEXT_BYTES) return { name, content: text };
  throw new DtError(
    `${name} is too large for a configuration (${MOST_TEXT_BYTES >> 20} MiB), and is no kernel with CONFIG_IKCONFIG: ${WHERE}`,
  );
}
