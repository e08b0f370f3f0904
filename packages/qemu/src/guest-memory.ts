import { DeviceError, hex, type DmaBuffer } from '@sdk/core';
import type { Qtest } from './qtest.js';

/** Hands out the machine's RAM. No guest runs, so all of it is free. */
export class GuestMemory {
  private next: number;
  /** Drivers free and allocate the same few sizes, so a freed buffer is kept for the next of its size. */
  private readonly freed = new Map<string, number[]>();

  constructor(
    private readonly qtest: Qtest,
    private readonly ram: { readonly address: number; readonly size: number },
  ) {
    this.next = ram.address;
  }

  allocate(size: number, align: number): DmaBuffer {
    const { qtest } = this;
    const spare = this.freed.get(`${size}/${align}`) ?? [];
    this.freed.set(`${size}/${align}`, spare);
    const address = spare.pop() ?? this.take(size, align);
    if (size > 0) qtest.ask(`memset ${hex(address)} ${size} 0`);

    const at = (offset: number, length: number): string => {
      if (offset >= 0 && offset + length <= size) return hex(address + offset);
      throw new RangeError(`${length} bytes at ${offset} are outside a DMA buffer of ${size}`);
    };
    let isFreed = false;
    return {
      address,
      size,
      read32: (offset) => Number(qtest.ask(`readl ${at(offset, 4)}`)),
      write32: (offset, value) => void qtest.ask(`writel ${at(offset, 4)} ${hex(value >>> 0)}`),
      read: (offset, length) =>
        new Uint8Array(length > 0 ? Buffer.from(qtest.ask(`b64read ${at(offset, length)} ${length}`), 'base64') : []),
      write(offset, bytes) {
        if (bytes.length === 0) return;
        qtest.ask(`b64write ${at(offset, bytes.length)} ${bytes.length} ${Buffer.from(bytes).toString('base64')}`);
      },
      free() {
        if (!isFreed) spare.push(address);
        isFreed = true;
      },
    };
  }

  private take(size: number, align: number): number {
    const address = Math.ceil(this.next / align) * align;
    if (address + size > this.ram.address + this.ram.size) {
      throw new DeviceError('ENOMEM', `no ${size} bytes of DMA memory are free`);
    }
    this.next = address + size;
    return address;
  }
}
