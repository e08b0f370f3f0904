import { DeviceError, hex, type DmaBuffer } from '@sdk/core';
import { GrowingStorage, type Storage } from './storage.js';

const RAM_SIZE = 1 << 28;

/** A device's access that was refused, or that found no memory. A model catches it and does as its silicon would. */
export class DmaFault extends Error {
  override readonly name = 'DmaFault';

  /** A plug-in's model may bring its own copy of this package, and must still know a fault when it meets one. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return value instanceof Error && value.name === 'DmaFault';
  }
}

/** System memory, as far as DMA needs it. */
export class Memory {
  /** Sorted by offset. */
  private readonly allocations: { readonly offset: number; readonly end: number }[] = [];

  constructor(
    readonly base: number,
    private readonly storage: Storage = new GrowingStorage(RAM_SIZE),
  ) {}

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
    if (offset + size > this.storage.size) throw new DeviceError('ENOMEM', `no ${size} bytes of DMA memory are free`);

    const allocation = { offset, end: offset + size };
    const address = this.base + offset;
    this.allocations.splice(index, 0, allocation);
    this.storage.write(offset, new Uint8Array(size));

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
    return this.storage.read32(this.offsetOf(address, 4));
  }

  write32(address: number, value: number): void {
    this.storage.write32(this.offsetOf(address, 4), value);
  }

  /** Returns a copy. */
  read(address: number, length: number): Uint8Array {
    return this.storage.read(this.offsetOf(address, length), length);
  }

  write(address: number, bytes: Uint8Array): void {
    this.storage.write(this.offsetOf(address, bytes.length), bytes);
  }

  private offsetOf(address: number, length: number): number {
    const offset = address - this.base;
    if (offset < 0 || offset + length > this.storage.size) throw new DmaFault(`there is no memory at ${hex(address)}`);
    return offset;
  }
}
