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
  private head = 0;
  /** How far the CPU has got in the packet that it reads or writes. */
  private cursor = 0;

  constructor(private readonly ram: Uint8Array) {}

  get isFull(): boolean {
    return this.count >= this.depth;
  }

  /** Of the oldest packet. */
  get length(): number {
    return this.count > 0 ? (this.lengths[this.head] ?? 0) : 0;
  }

  /** From the CPU. What does not fit is lost. */
  write(bytes: Uint8Array): void {
    const room = this.isFull ? 0 : this.size - this.cursor;
    const fitting = bytes.length > room ? bytes.subarray(0, room) : bytes;
    this.store(this.startOf(this.head + this.count) + this.cursor, fitting);
    this.cursor += fitting.length;
  }

  /** To the CPU. */
  read(into: Uint8Array): void {
    into.set(this.load(this.startOf(this.head) + this.cursor, into.length));
    this.cursor += into.length;
  }

  /** Makes a packet of what the CPU has written. */
  commit(): void {
    if (this.isFull) return;
    this.lengths[(this.head + this.count++) & (this.depth - 1)] = this.cursor;
    this.cursor = 0;
  }

  /** From the bus. The caller has checked that there is room. */
  push(packet: Uint8Array): void {
    const slot = (this.head + this.count++) & (this.depth - 1);
    this.lengths[slot] = packet.length;
    this.store(this.startOf(slot), packet);
  }

  /** The oldest packet, good until the CPU writes again. */
  peek(): Uint8Array {
    return this.load(this.startOf(this.head), this.length);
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

  private store(at: number, bytes: Uint8Array): void {
    const { ram } = this;
    if (at + bytes.length <= ram.length) ram.set(bytes, at);
    else bytes.forEach((byte, index) => (ram[(at + index) % ram.length] = byte));
  }

  private load(at: number, length: number): Uint8Array {
    const { ram } = this;
    if (at + length <= ram.length) return ram.subarray(at, at + length);
    return Uint8Array.from({ length }, (_, index) => ram[(at + index) % ram.length] ?? 0);
  }

  private startOf(slot: number): number {
    return this.address + (slot & (this.depth - 1)) * this.size;
  }
}
