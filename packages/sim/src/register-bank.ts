import type { AccessWidth, Fields, FieldValues, IoWindow, Register } from '@sdk/core';

/** What a model does when a register is read or written. */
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
  readonly read: ((stored: number) => number) | undefined;
  readonly write: ((written: number, before: number) => void) | undefined;
  value: number;
  /** Models look at their registers far more often than drivers change them. */
  decoded: { readonly value: number; readonly fields: FieldValues<Fields> } | undefined;
}

const maskOf = (bytes: number) => (bytes === 4 ? -1 : (1 << (bytes * 8)) - 1);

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
      value: register.reset,
      decoded: undefined,
      read: read && ((stored) => register.encode(read(), stored)),
      write: write && ((written, before) => write(register.decode(written), register.decode(before))),
    };
    for (let byte = register.offset; byte < register.offset + register.width / 8; byte++) {
      const other = this.slotAtByte.get(byte);
      if (other) throw new RangeError(`${register.name} overlaps ${other.register.name}`);
      this.slotAtByte.set(byte, slot);
    }
    return this;
  }

  /** What the register holds, without the effects of a read. */
  get<F extends Fields>(register: Register<F>): Readonly<FieldValues<F>> {
    const slot = this.slotOf(register);
    const { value } = slot;
    if (register.fields !== slot.register.fields) return register.decode(value);
    if (slot.decoded?.value !== value) slot.decoded = { value, fields: register.decode(value) };
    return slot.decoded.fields as FieldValues<F>;
  }

  /** Changes fields from the hardware's side, whatever their access mode. */
  set<F extends Fields>(register: Register<F>, values: Partial<FieldValues<F>>): void {
    const slot = this.slotOf(register);
    slot.value = register.encode(values, slot.value);
  }

  reset(): void {
    for (const slot of this.slotAtByte.values()) slot.value = slot.register.reset;
  }

  read(offset: number, width: AccessWidth): number {
    let result = 0;
    this.forEachPart(offset, width, (slot, mask, slotShift, busShift) => {
      const value = slot.read ? slot.read(slot.value) : slot.value;
      slot.value &= ~(slot.register.masks.rc & mask);
      result |= ((value & mask) >>> slotShift) << busShift;
    });
    return result >>> 0;
  }

  write(offset: number, width: AccessWidth, value: number): void {
    this.forEachPart(offset, width, (slot, mask, slotShift, busShift) => {
      const { rw, w1c } = slot.register.masks;
      const before = slot.value;
      const written = ((value >>> busShift) << slotShift) & mask;
      slot.value = ((before & ~(rw & mask) & ~(written & w1c)) | (written & rw)) >>> 0;
      slot.write?.(written | (before & rw & ~mask), before);
    });
  }

  /** Splits an access into the parts that fall on each register. `mask` is that part's bits within the register. */
  private forEachPart(
    offset: number,
    width: AccessWidth,
    visit: (slot: Slot, mask: number, slotShift: number, busShift: number) => void,
  ): void {
    const end = offset + width / 8;
    for (let at = offset; at < end;) {
      const slot = this.slotAtByte.get(at);
      const partEnd = slot ? Math.min(end, slot.register.offset + slot.register.width / 8) : at + 1;
      if (slot) {
        const slotShift = (at - slot.register.offset) * 8;
        visit(slot, maskOf(partEnd - at) << slotShift, slotShift, (at - offset) * 8);
      }
      at = partEnd;
    }
  }

  private slotOf(register: Register): Slot {
    const slot = this.slotAtByte.get(register.offset);
    if (!slot) throw new RangeError(`${register.name} was never added to this bank`);
    return slot;
  }
}
