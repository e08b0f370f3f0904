import type { AccessWidth } from '@sdk/core';

/**
 * One or two packets in the core's RAM. Addresses wrap, and nothing keeps FIFOs apart,
 * so a layout that is wrong corrupts data as it does on the chip.
 */
export class Fifo {
  address = 0;
  /** Of one packet. */
  size = 8;
  depth = 1;
  /** How many whole packets it holds. */
  count = 0;
  private readonly lengths = [0, 0];
  private readonly view: DataView;
  private head = 0;
  /** How far the CPU has got in the packet that it reads or writes. */
  private cursor = 0;

  constructor(private readonly ram: Uint8Array) {
    this.view = new DataView(ram.buffer);
  }

  get isFull(): boolean {
    return this.count >= this.depth;
  }

  /** Of the oldest packet. */
  get length(): number {
    return this.count > 0 ? (this.lengths[this.head] ?? 0) : 0;
  }

  /** From the CPU. What does not fit is lost. */
  write(value: number, width: AccessWidth): void {
    const bytes = width >> 3;
    if (this.count >= this.depth || this.cursor + bytes > this.size) return;
    const { ram } = this;
    const at = this.startOf(this.head + this.count) + this.cursor;
    this.cursor += bytes;
    if (bytes === 4 && at + 4 <= ram.length) return this.view.setUint32(at, value, true);
    for (let byte = 0; byte < bytes; byte++) ram[(at + byte) % ram.length] = value >>> (8 * byte);
  }

  /** To the CPU. */
  read(width: AccessWidth): number {
    const { ram } = this;
    const bytes = width >> 3;
    const at = this.startOf(this.head) + this.cursor;
    this.cursor += bytes;
    if (bytes === 4 && at + 4 <= ram.length) return this.view.getUint32(at, true);
    let value = 0;
    for (let byte = 0; byte < bytes; byte++) value |= (ram[(at + byte) % ram.length] ?? 0) << (8 * byte);
    return value >>> 0;
  }

  /** Makes a packet of what the CPU has written. */
  commit(): void {
    if (this.isFull) return;
    this.lengths[(this.head + this.count++) & (this.depth - 1)] = this.cursor;
    this.cursor = 0;
  }

  /** From the bus. The caller has checked that there is room. */
  push(packet: Uint8Array): void {
    const { ram } = this;
    const slot = (this.head + this.count++) & (this.depth - 1);
    const at = this.startOf(slot);
    this.lengths[slot] = packet.length;
    if (at + packet.length <= ram.length) ram.set(packet, at);
    else packet.forEach((byte, index) => (ram[(at + index) % ram.length] = byte));
  }

  /** The oldest packet, good until the CPU writes again. */
  peek(): Uint8Array {
    const { ram, length } = this;
    const at = this.startOf(this.head);
    if (at + length <= ram.length) return ram.subarray(at, at + length);
    return Uint8Array.from({ length }, (_, index) => ram[(at + index) % ram.length] ?? 0);
  }

  /** Drops the oldest packet, once the bus has sent it. */
  shift(): void {
    if (this.count === 0) return;
    this.count--;
    this.head = (this.head + 1) & (this.depth - 1);
  }

  /** Drops the oldest packet, and what the CPU had begun. */
  discard(): void {
    this.shift();
    this.cursor = 0;
  }

  clear(): void {
    this.count = this.head = this.cursor = 0;
  }

  private startOf(slot: number): number {
    return this.address + (slot & (this.depth - 1)) * this.size;
  }
}
