import { maskOfBits, type AccessWidth, type Bits, type IoWindow } from '@sdk/core';

/** How a register file starts, and how it takes writes. */
export interface RegisterFileOptions {
  /** What registers hold at power-on, by offset. Zero unless given. */
  readonly initial?: Readonly<Record<number, number>> | ((offset: number) => number | undefined);
  /** For all registers or some: a write changes only the low bits whose twins in the high half are 1. */
  readonly hasWriteMask?: boolean | ((offset: number) => boolean);
}

/** Told of a write to the register at `offset`: the bits that it changed, and those that it wrote as 1. */
export type WriteListener = (offset: number, changed: number, ones: number) => void;

/** 32-bit registers that keep whatever is written, for a block of which a model looks at only a few bits. */
export class RegisterFile implements IoWindow {
  private readonly values = new Map<number, number>();
  private readonly readers: ((offset: number, value: number) => number)[] = [];
  private readonly listeners: WriteListener[] = [];

  constructor(private readonly options: RegisterFileOptions = {}) {}

  /** What the bits hold, without those that are computed at a read. */
  get(bits: Bits): number {
    return (this.stored(bits.offset) & maskOfBits(bits)) >>> bits.bit;
  }

  /** Changes bits from the hardware's side. Listeners are told. */
  set(bits: Bits, value: number | boolean): void {
    this.store(bits.offset, maskOfBits(bits), Number(value) << bits.bit, false);
  }

  /** Makes bits read as `compute` says, such as a lock bit. */
  compute(bits: Bits, compute: () => number | boolean): this {
    const mask = maskOfBits(bits);
    return this.onRead((offset, value) =>
      offset === bits.offset ? (value & ~mask) | ((Number(compute()) << bits.bit) & mask) : value,
    );
  }

  /** Passes every register that is read through `reader`. */
  onRead(reader: (offset: number, value: number) => number): this {
    this.readers.push(reader);
    return this;
  }

  /** Calls `listener` after every write, even one that changes nothing. */
  onWrite(listener: WriteListener): this {
    this.listeners.push(listener);
    return this;
  }

  /** Calls `listener` when any of these bits has changed. */
  watch(watched: Bits | readonly Bits[], listener: () => void): this {
    const all = [watched].flat();
    return this.onWrite((offset, changed) => {
      if (all.some((bits) => bits.offset === offset && changed & maskOfBits(bits))) listener();
    });
  }

  /** Goes back to the values of power-on. Listeners are told. */
  reset(): void {
    for (const offset of [...this.values.keys()]) this.store(offset, -1, this.initial(offset), false);
  }

  read(offset: number, width: AccessWidth): number {
    const base = offset - (offset % 4);
    const value = this.readers.reduce((read, reader) => reader(base, read), this.stored(base));
    return ((value >>> ((offset % 4) * 8)) & (-1 >>> (32 - width))) >>> 0;
  }

  write(offset: number, width: AccessWidth, value: number): void {
    const [base, shift] = [offset - (offset % 4), (offset % 4) * 8];
    const lanes = (-1 >>> (32 - width)) << shift;
    const written = (value << shift) & lanes;
    const { hasWriteMask } = this.options;
    const isMasked = typeof hasWriteMask === 'function' ? hasWriteMask(base) : hasWriteMask;
    this.store(base, isMasked ? (written >>> 16) & lanes : lanes, written, true);
  }

  private initial(offset: number): number {
    const { initial } = this.options;
    return (typeof initial === 'function' ? initial(offset) : initial?.[offset]) ?? 0;
  }

  private stored(offset: number): number {
    return this.values.get(offset) ?? this.initial(offset);
  }

  private store(offset: number, mask: number, value: number, isFromBus: boolean): void {
    const before = this.stored(offset);
    const changed = ((before ^ value) & mask) >>> 0;
    this.values.set(offset, (before ^ changed) >>> 0);
    for (const listener of this.listeners) listener(offset, changed, isFromBus ? (value & mask) >>> 0 : 0);
  }
}
