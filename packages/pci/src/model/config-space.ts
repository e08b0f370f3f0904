import type { AccessWidth, Fields, FieldValues, IoWindow, Register } from '@sdk/core';
import { RegisterBank } from '@sdk/sim';
import { CAPABILITY_HEADER, EXTENDED_HEADER, FIRST_EXTENDED } from '../registers/capabilities.js';
import { CAPABILITIES } from '../registers/header.js';

const HEADER_SIZE = 0x40;

interface Part {
  readonly offset: number;
  readonly bank: RegisterBank;
}

interface Preset {
  readonly bank: RegisterBank;
  readonly register: Register;
  readonly values: Partial<FieldValues<Fields>>;
}

/** A function's configuration space: a header, and capabilities that link themselves into the two lists. */
export class ConfigSpace implements IoWindow {
  readonly header = new RegisterBank();
  /** In order of offset. Each reaches to the next. */
  private readonly parts: Part[] = [{ offset: 0, bank: this.header }];
  private readonly presets: Preset[] = [];

  constructor() {
    this.header.add(CAPABILITIES, { read: () => ({ first: this.nextAfter(HEADER_SIZE - 1) }) });
  }

  /** From 0x100 on it is an extended one, and one of those must be at 0x100. Offsets in the bank count from `offset`. */
  addCapability(id: number, offset: number): RegisterBank {
    const bank = new RegisterBank();
    const read = () => ({ id, next: this.nextAfter(offset) });
    if (offset < FIRST_EXTENDED) bank.add(CAPABILITY_HEADER, { read });
    else bank.add(EXTENDED_HEADER, { read: () => ({ ...read(), version: 1 }) });
    this.parts.push({ offset, bank });
    this.parts.sort((one, other) => one.offset - other.offset);
    return bank;
  }

  /** Gives a register that is in `bank` already the values that it has after each reset. */
  preset<F extends Fields>(bank: RegisterBank, register: Register<F>, values: Partial<FieldValues<F>>): void {
    this.presets.push({ bank, register, values });
    bank.set(register, values);
  }

  reset(): void {
    for (const { bank } of this.parts) bank.reset();
    for (const { bank, register, values } of this.presets) bank.set(register, values);
  }

  read(offset: number, width: AccessWidth): number {
    const part = this.partAt(offset);
    return part.bank.read(offset - part.offset, width);
  }

  write(offset: number, width: AccessWidth, value: number): void {
    const part = this.partAt(offset);
    part.bank.write(offset - part.offset, width, value);
  }

  /** A write from the chip's own side, which also changes the read-only fields of a preset register. */
  overwrite(offset: number, width: AccessWidth, value: number): void {
    const part = this.partAt(offset);
    const start = offset - part.offset;
    for (const { bank, register } of this.presets) {
      if (bank !== part.bank) continue;
      const size = register.width / 8;
      const [from, to] = [Math.max(start, register.offset), Math.min(start + width / 8, register.offset + size)];
      if (from >= to) continue;
      const mask = (2 ** ((to - from) * 8) - 1) << ((from - register.offset) * 8);
      const written = (value >>> ((from - start) * 8)) << ((from - register.offset) * 8);
      bank.set(register, register.decode(((register.encode(bank.get(register)) & ~mask) | (written & mask)) >>> 0));
    }
    part.bank.write(start, width, value);
  }

  private partAt(offset: number): Part {
    return this.parts.findLast((part) => part.offset <= offset) ?? { offset: 0, bank: this.header };
  }

  private nextAfter(offset: number): number {
    const next = this.parts.find((part) => part.offset > offset)?.offset ?? 0;
    return offset < FIRST_EXTENDED && next >= FIRST_EXTENDED ? 0 : next;
  }
}
