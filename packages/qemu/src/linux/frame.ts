const FIELDS = [
  // Both ways.
  'pc',
  'pstate',
  'counter',
  'timerControl',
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

/** The guest's state at a trap: what the monitor saves, and what it resumes from. */
export class Frame {
  readonly bytes = Buffer.alloc((31 + FIELDS.length) * 8);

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

  skipInstruction(): void {
    this.set('pc', this.get('pc') + 4n);
  }
}
