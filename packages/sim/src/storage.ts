const FIRST_SIZE = 1 << 12;

/** The bytes of one range of RAM, by offset. They start as zeros; words are little-endian. */
export interface Storage {
  readonly size: number;
  read32(offset: number): number;
  write32(offset: number, value: number): void;
  /** Returns a copy. */
  read(offset: number, length: number): Uint8Array;
  write(offset: number, bytes: Uint8Array): void;
}

/** Backed only as high as it has been touched. */
export class GrowingStorage implements Storage {
  private bytes = new Uint8Array(FIRST_SIZE);
  private words = new DataView(this.bytes.buffer);

  constructor(readonly size: number) {}

  read32(offset: number): number {
    this.reach(offset + 4);
    return this.words.getUint32(offset, true);
  }

  write32(offset: number, value: number): void {
    this.reach(offset + 4);
    this.words.setUint32(offset, value, true);
  }

  read(offset: number, length: number): Uint8Array {
    this.reach(offset + length);
    return this.bytes.slice(offset, offset + length);
  }

  write(offset: number, bytes: Uint8Array): void {
    this.reach(offset + bytes.length);
    this.bytes.set(bytes, offset);
  }

  private reach(end: number): void {
    if (end <= this.bytes.length) return;
    const grown = new Uint8Array(2 ** Math.ceil(Math.log2(end)));
    grown.set(this.bytes);
    this.bytes = grown;
    this.words = new DataView(grown.buffer);
  }
}
