import type { AccessWidth, IoWindow } from '@sdk/core';
import type { Simulator } from '@sdk/sim';
import { fieldOf } from '../masked-write.js';
import type { Bits } from '../tables/types.js';

/** Registers whose writes carry a mask in their upper half. Each holds what it is given, and starts as zero. */
export class MaskedRegisters implements IoWindow {
  private readonly stored = new Map<number, number>();
  private readonly computed = new Map<number, (stored: number) => number>();
  private readonly listeners: ((offset: number, written: number) => void)[] = [];

  get(bits: Bits): number {
    return fieldOf(this.stored.get(bits.offset) ?? 0, bits);
  }

  /** Sets a whole register from the hardware's side, as for its value at power-on. */
  preset(offset: number, value: number): void {
    this.stored.set(offset, value);
  }

  /** Makes a status register, which may have 32 bits. Several models may each add theirs to the value so far. */
  compute(offset: number, read: (value: number) => number): void {
    const earlier = this.computed.get(offset);
    this.computed.set(offset, earlier ? (stored) => read(earlier(stored)) : read);
  }

  /** Called after each write, with the word as it was written. */
  onWrite(listener: (offset: number, written: number) => void): void {
    this.listeners.push(listener);
  }

  read(offset: number): number {
    const stored = this.stored.get(offset) ?? 0;
    return (this.computed.get(offset)?.(stored) ?? stored) >>> 0;
  }

  write(offset: number, _width: AccessWidth, value: number): void {
    const mask = value >>> 16;
    this.stored.set(offset, ((this.stored.get(offset) ?? 0) & ~mask) | (value & mask));
    for (const listener of this.listeners) listener(offset, value);
  }
}

/** The registers of one of the blocks in `tables/grfs.ts`. */
export function grfOf(sim: Simulator, name: string): MaskedRegisters {
  const block = sim.block(name);
  const known = block.mapped[0]?.target;
  if (known instanceof MaskedRegisters) return known;
  const registers = new MaskedRegisters();
  block.map(0, registers);
  return registers;
}
