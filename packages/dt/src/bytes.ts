const utf8 = new TextDecoder('utf-8', { ignoreBOM: true });
const encoder = new TextEncoder();

export const NO_BYTES: Uint8Array = new Uint8Array(0);

export function readCell(data: Uint8Array, at: number): number {
  return ((data[at]! << 24) | (data[at + 1]! << 16) | (data[at + 2]! << 8) | data[at + 3]!) >>> 0;
}

export function writeCell(data: Uint8Array, at: number, value: number): void {
  data[at] = value >>> 24;
  data[at + 1] = value >>> 16;
  data[at + 2] = value >>> 8;
  data[at + 3] = value;
}

export function cellBytes(cells: readonly number[]): Uint8Array {
  const bytes = new Uint8Array(cells.length * 4);
  cells.forEach((cell, index) => writeCell(bytes, index * 4, cell));
  return bytes;
}

export const encodeText = (text: string): Uint8Array => encoder.encode(text);

export const stringBytes = (strings: readonly string[]) => encodeText(strings.map((text) => `${text}\0`).join(''));

export function decodeText(data: Uint8Array, start = 0, end = data.length): string {
  // Short ASCII, which is nearly everything, is quicker without the decoder.
  if (end - start > 64) return utf8.decode(data.subarray(start, end));
  const codes = new Array<number>(end - start);
  for (let at = start; at < end; at++) {
    const code = data[at]!;
    if (code > 0x7f) return utf8.decode(data.subarray(start, end));
    codes[at - start] = code;
  }
  return String.fromCharCode(...codes);
}

/** Copies without making a view, which costs more than a short loop. */
export function copyBytes(from: Uint8Array, start: number, length: number, to: Uint8Array, at: number): void {
  if (length > 128) return to.set(from.subarray(start, start + length), at);
  for (let index = 0; index < length; index++) to[at + index] = from[start + index]!;
}

export const sameBytes = (a: Uint8Array, b: Uint8Array) => a.length === b.length && a.every((byte, i) => byte === b[i]);

export const hex = (value: number | bigint) => `0x${value.toString(16)}`;

/** A buffer that grows at its end. */
export class ByteWriter {
  data: Uint8Array;
  length = 0;

  constructor(capacity = 64) {
    this.data = new Uint8Array(capacity);
  }

  /** Adds `count` bytes and returns their offset. Read `data` only afterwards: it may have moved. */
  extend(count: number): number {
    const at = this.length;
    this.length += count;
    if (this.length > this.data.length) {
      const larger = new Uint8Array(Math.max(this.length, this.data.length * 2));
      larger.set(this.data);
      this.data = larger;
    }
    return at;
  }

  byte(value: number): void {
    const at = this.extend(1);
    this.data[at] = value;
  }

  cell(value: number): void {
    const at = this.length;
    if (at + 4 <= this.data.length) this.length = at + 4;
    else this.extend(4);
    // The new bytes are zero already, and most cells are small.
    if (value >>> 8 === 0) this.data[at + 3] = value;
    else writeCell(this.data, at, value);
  }

  append(from: Uint8Array, start = 0, length = from.length): void {
    const at = this.extend(length);
    copyBytes(from, start, length, this.data, at);
  }

  finish(): Uint8Array {
    return this.data.slice(0, this.length);
  }
}
