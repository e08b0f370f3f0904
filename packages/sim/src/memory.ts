import { DeviceError, hex, type DmaBuffer } from '@sdk/core';

const FIRST_SIZE = 1 << 18;
const RAM_SIZE = 1 << 28;

/** A device's access that was refused, or that found no memory. A model catches it and does as its silicon would. */
export class DmaFault extends Error {
  override readonly name = 'DmaFault';

  /** A plug-in's model may bring its own copy of this package, and must still know a fault when it meets one. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return value instanceof Error && value.name === 'DmaFault';
  }
}

/** System memory, as far as DMA needs it. It is backed only as high as it has been touched. */
export class Memory {
  private bytes = new Uint8Array(FIRST_SIZE);
  private words = new DataView(this.bytes.buffer);
  /** Sorted by offset. */
  private readonly allocations: { readonly offset: number; readonly end: number }[] = [];

  constructor(readonly base: number) {}

  get bytesAllocated(): number {
    return this.allocations.reduce((sum, { offset, end }) => sum + end - offset, 0);
  }

  allocate(size: number, align: number): DmaBuffer {
    let offset = 0;
    let index = 0;
    for (const next of this.allocations) {
      if (offset + size <= next.offset) break;
      offset = Math.ceil(next.end / align) * align;
      index++;
    }
    if (offset + size > RAM_SIZE) throw new DeviceError('ENOMEM', `no ${size} bytes of DMA memory are free`);

    const allocation = { offset, end: offset + size };
    const address = this.base + offset;
    this.allocations.splice(index, 0, allocation);
    this.offsetOf(address, size);
    this.bytes.fill(0, offset, allocation.end);

    const at = (start: number, length: number): number => {
      if (start >= 0 && start + length <= size) return address + start;
      throw new RangeError(`${length} bytes at ${start} are outside a DMA buffer of ${size}`);
    };
    return {
      address,
      size,
      read32: (start) => this.read32(at(start, 4)),
      write32: (start, value) => this.write32(at(start, 4), value),
      read: (start, length) => this.read(at(start, length), length),
      write: (start, bytes) => this.write(at(start, bytes.length), bytes),
      free: () => {
        const position = this.allocations.indexOf(allocation);
        if (position >= 0) this.allocations.splice(position, 1);
      },
    };
  }

  read32(address: number): number {
    const offset = this.offsetOf(address, 4);
    return this.words.getUint32(offset, true);
  }

  write32(address: number, value: number): void {
    const offset = this.offsetOf(address, 4);
    this.words.setUint32(offset, value, true);
  }

  /** Returns a copy. */
  read(address: number, length: number): Uint8Array {
    const offset = this.offsetOf(address, length);
    return this.bytes.slice(offset, offset + length);
  }

  write(address: number, bytes: Uint8Array): void {
    const offset = this.offsetOf(address, bytes.length);
    this.bytes.set(bytes, offset);
  }

  /** May replace `bytes` and `words`, so call it before reading either. */
  private offsetOf(address: number, length: number): number {
    const offset = address - this.base;
    const end = offset + length;
    if (offset < 0 || end > RAM_SIZE) throw new DmaFault(`there is no memory at ${hex(address)}`);
    if (end > this.bytes.length) {
      const grown = new Uint8Array(2 ** Math.ceil(Math.log2(end)));
      grown.set(this.bytes);
      this.bytes = grown;
      this.words = new DataView(grown.buffer);
    }
    return offset;
  }
}
