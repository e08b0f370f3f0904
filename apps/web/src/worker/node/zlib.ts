import { Inflate } from 'pako';

const failure = (code: string, message: string) => Object.assign(new Error(message), { code });

/** pako tells gzip from zlib by itself, and verifies the checksum of either. */
export function inflateSync(bytes: Uint8Array, { maxOutputLength }: { maxOutputLength: number }): Uint8Array {
  const stream = new Inflate();
  const keep = stream.onData.bind(stream);
  let length = 0;
  stream.onData = (chunk) => {
    if ((length += chunk.byteLength) > maxOutputLength) throw failure('ERR_BUFFER_TOO_LARGE', 'too large');
    keep(chunk);
  };
  stream.push(bytes, true);
  if (stream.err) throw failure('Z_DATA_ERROR', stream.msg);
  if (!(stream.result instanceof Uint8Array)) throw failure('Z_BUF_ERROR', 'unexpected end of file');
  return stream.result;
}

export const gunzipSync = inflateSync;
