export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'latin1';

/** One character for each byte. */
export const byteText = (bytes: Uint8Array): string => Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');

/** Text that `encode` turns back into the same bytes, byte-order mark and line ends included. */
export function decode(contents: string | Uint8Array): { text: string; encoding: Encoding } {
  if (typeof contents === 'string') return { text: contents, encoding: 'utf-8' };
  const [a, b, c, d] = contents;
  let encoding: Encoding = 'utf-8';
  if ((a === 0xff && b === 0xfe) || (a && b === 0 && c && d === 0)) encoding = 'utf-16le';
  if ((a === 0xfe && b === 0xff) || (a === 0 && b && c === 0 && d)) encoding = 'utf-16be';
  try {
    return { text: new TextDecoder(encoding, { fatal: true, ignoreBOM: true }).decode(contents), encoding };
  } catch {
    return { text: byteText(contents), encoding: 'latin1' };
  }
}

export function encode(text: string, encoding: Encoding): Uint8Array {
  if (encoding === 'utf-8') return new TextEncoder().encode(text);
  const bytes = new Uint8Array(text.length * (encoding === 'latin1' ? 1 : 2));
  const view = new DataView(bytes.buffer);
  for (let at = 0; at < text.length; at++) {
    if (encoding === 'latin1') bytes[at] = text.charCodeAt(at);
    else view.setUint16(at * 2, text.charCodeAt(at), encoding === 'utf-16le');
  }
  return bytes;
}
