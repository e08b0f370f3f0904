const FIELDS = [
  // Both ways.
  'pc',
  'pstate',
  'counter',
  'timerControl',
  'postedWrites',
  // From the monitor.
  'syndrome',
  'faultAddress',
  'faultPage',
  'frequency',
  'timerCompare',
  'vectors',
  'uartInterrupts',
  'initBuffer',
  // To the monitor.
  'hcr',
  'slice',
  'injectedSyndrome',
  'injectedPc',
  'injectedPstate',
] as const;

/** A 64-bit field of the frame, after the guest's 31 registers. */
export type Field = (typeof FIELDS)[number];

const OFFSETS = Object.fromEntries(FIELDS.map((name, index) => [name, (31 + index) * 8])) as Record<Field, number>;

export const offsetOf = (field: Field): number => OFFSETS[field];

/** The queue of writes that the guest has made since the last trap, and the words of each entry. */
export const POSTED = { offset: (31 + FIELDS.length) * 8, most: 32, sizeShift: 6 } as const;
export const ACCESS_FIELDS = ['value', 'syndrome', 'faultAddress', 'faultPage', 'counter'] as const;

/** A load or store that trapped. */
export type Access = Readonly<Record<(typeof ACCESS_FIELDS)[number], bigint>>;

/** The guest's state at a trap: what the monitor saves, and what it resumes from. */
export class Frame {
  readonly bytes = Buffer.alloc(POSTED.offset + (POSTED.most << POSTED.sizeShift));
  /** The part that the monitor resumes from. */
  readonly state = this.bytes.subarray(0, POSTED.offset);

  /** Register 31 is zero. */
  x(register: number): bigint {
    return register === 31 ? 0n : this.bytes.readBigUInt64LE(register * 8);
  }

  setX(register: number, value: bigint | number): void {
    if (register !== 31) this.bytes.writeBigUInt64LE(BigInt.asUintN(64, BigInt(value)), register * 8);
  }

  get(field: Field): bigint {
    return this.bytes.readBigUInt64LE(OFFSETS[field]);
  }

  /** For fields that are far below 2^53, or where that rounding does no harm. */
  number(field: Field): number {
    return Number(this.get(field));
  }

  set(field: Field, value: bigint | number): void {
    this.bytes.writeBigUInt64LE(BigInt(value), OFFSETS[field]);
  }

  takePostedWrites(): Access[] {
    const count = this.number('postedWrites');
    this.set('postedWrites', 0);
    return Array.from({ length: count }, (_, index) => {
      const word = (n: number) => this.bytes.readBigUInt64LE(POSTED.offset + (index << POSTED.sizeShift) + n * 8);
      return { value: word(0), syndrome: word(1), faultAddress: word(2), faultPage: word(3), counter: word(4) };
    });
  }

  skipInstruction(): void {
    this.set('pc', this.get('pc') + 4n);
  }
}
