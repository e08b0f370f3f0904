import type { IoWindow } from './platform.js';

/** Reads one 32-bit register again and again, as from a FIFO, until `into` is full. Its length is whole words. */
export function readWords(io: IoWindow, offset: number, into: Uint8Array): void {
  if (io.readWords) return io.readWords(offset, into);
  const view = new DataView(into.buffer, into.byteOffset, into.length);
  for (let at = 0; at < into.length; at += 4) view.setUint32(at, io.read(offset, 32), true);
}

/** Writes whole little-endian words to one 32-bit register. */
export function writeWords(io: IoWindow, offset: number, bytes: Uint8Array): void {
  if (io.writeWords) return io.writeWords(offset, bytes);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let at = 0; at < bytes.length; at += 4) io.write(offset, 32, view.getUint32(at, true));
}
