import type { AccessWidth, Fields, FieldValues, IoWindow, Register } from '@sdk/core';

export interface RegisterBehaviour<F extends Fields> {
  /** The fields that are computed at each read, such as a lock bit. */
  readonly read?: () => Partial<FieldValues<F>>;
  /**
   * Called after the write has been stored. `written` is what the driver wrote, strobes and
   * write-one-to-clear bits included; `before` is what the register held.
   */
  readonly write?: (written: FieldValues<F>, before: FieldValues<F>) => void;
}

interface Slot {
  readonly register: Register;
  readonly start: number;
  readonly end: number;
  readonly read: ((stored: number) => number) | undefined;
  readonly write: ((written: number, before: number) => void) | undefined;
  value: number;
  /** Models look at their registers far more often than drivers change them. */
  decoded: FieldValues<Fields> | undefined;
  decodedValue: number | undefined;
}

/** The bits of a register that an access covers, from the byte `at` up to the byte `end`. */
function maskOfPart(slot: Slot, at: number, end: number): number {
  const bytes = (end < slot.end ? end : slot.end) - at;
  return bytes === 4 ? -1 : ((1 << (bytes * 8)) - 1) << ((at - slot.start) * 8);
}

/**
 * A model's registers. It applies each field's access mode, and takes accesses of any width.
 * Offsets and bits that nobody declared are not modelled: they read as zero and ignore writes.
 */
export class RegisterBank implements IoWindow {
  private readonly slotAtByte = new Map<number, Slot>();

  /** In the order in which they were added. */
  get registers(): Register[] {
    return [...new Set(this.slotAtByte.values())].map(({ register }) => register);
  }

  add<F extends Fields>(register: Register<F>, { read, write }: RegisterBehaviour<F> = {}): this {
    const slot: Slot = {
      register,
      start: register.offset,
      end: register.offset + register.width / 8,
      value: register.reset,
      decoded: undefined,
      decodedValue: undefined,
      read: read && ((stored) => register.encode(read(), stored)),
      write: write && ((written, before) => write(register.decode(written), register.decode(before))),
    };
    for (let byte = slot.start; byte < slot.end; byte++) {
      const other = this.slotAtByte.get(byte);
      if (other) throw new RangeError(`${register.name} overlaps ${other.register.name}`);
      this.slotAtByte.set(byte, slot);
    }
    return this;
  }

  /** What the register holds, without the effects of a read. */
  get<F extends Fields>(register: Register<F>): Readonly<FieldValues<F>> {
    const slot = this.slotAtByte.get(register.offset) ?? neverAdded(register);
    const { value } = slot;
    if (register !== slot.register && register.fields !== slot.register.fields) return register.decode(value);
    if (slot.decodedValue !== value) slot.decoded = register.decode((slot.decodedValue = value));
    return slot.decoded as FieldValues<F>;
  }

  /** Changes fields from the hardware's side, whatever their access mode. */
  set<F extends Fields>(register: Register<F>, values: Partial<FieldValues<F>>): void {
    const slot = this.slotAtByte.get(register.offset) ?? neverAdded(register);
    slot.value = register.encode(values, slot.value);
  }

  reset(): void {
    for (const slot of this.slotAtByte.values()) slot.value = slot.register.reset;
  }

  read(offset: number, width: AccessWidth): number {
    const end = offset + width / 8;
    let result = 0;
    for (let at = offset; at < end;) {
      const slot = this.slotAtByte.get(at);
      if (!slot) {
        at++;
        continue;
      }
      const mask = maskOfPart(slot, at, end);
      const value = slot.read ? slot.read(slot.value) : slot.value;
      slot.value &= ~(slot.register.masks.rc & mask);
      result |= ((value & mask) >>> ((at - slot.start) * 8)) << ((at - offset) * 8);
      at = slot.end;
    }
    return result >>> 0;
  }

  write(offset: number, width: AccessWidth, value: number): void {
    const end = offset + width / 8;
    for (let at = offset; at < end;) {
      const slot = this.slotAtByte.get(at);
      if (!slot) {
        at++;
        continue;
      }
      const mask = maskOfPart(slot, at, end);
      const { rw, w1c } = slot.register.masks;
      const before = slot.value;
      const written = ((value >>> ((at - offset) * 8)) << ((at - slot.start) * 8)) & mask;
      slot.value = ((before & ~(rw & mask) & ~(written & w1c)) | (written & rw)) >>> 0;
      slot.write?.(written | (before & rw & ~mask), before);
      at = slot.end;
    }
  }
}

function neverAdded({ name }: Register): never {
  throw new RangeError(`${name} was never added to this bank`);
}
