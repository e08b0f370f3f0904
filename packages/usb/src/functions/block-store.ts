/** What a disk keeps its data in. Offsets and lengths are in bytes, and always whole blocks within `size`. */
export interface BlockStore {
  readonly size: number;
  /** The caller does not change the result. */
  read(offset: number, length: number): Uint8Array;
  write(offset: number, data: Uint8Array): void;
}

const PAGE_SIZE = 1 << 16;

/** Reads as zeros, and takes memory only where it has been written. */
export class SparseStore implements BlockStore {
  private readonly pages = new Map<number, Uint8Array>();

  /** `format` gives what the disk starts with, and is not called until the disk is used. */
  constructor(
    readonly size: number,
    private format?: () => Uint8Array,
  ) {}

  read(offset: number, length: number): Uint8Array {
    this.prepare();
    const data = new Uint8Array(length);
    for (const { page, start, at, size } of piecesOf(offset, length)) {
      const stored = this.pages.get(page);
      if (stored) data.set(stored.subarray(start, start + size), at);
    }
    return data;
  }

  write(offset: number, data: Uint8Array): void {
    this.prepare();
    for (const { page, start, at, size } of piecesOf(offset, data.length)) {
      let stored = this.pages.get(page);
      if (!stored) this.pages.set(page, (stored = new Uint8Array(PAGE_SIZE)));
      stored.set(data.subarray(at, at + size), start);
    }
  }

  private prepare(): void {
    const { format } = this;
    this.format = undefined;
    if (format) this.write(0, format());
  }
}

function* piecesOf(offset: number, length: number) {
  for (let at = 0; at < length;) {
    const start = (offset + at) % PAGE_SIZE;
    const size = Math.min(PAGE_SIZE - start, length - at);
    yield { page: Math.floor((offset + at) / PAGE_SIZE), start, at, size };
    at += size;
  }
}
