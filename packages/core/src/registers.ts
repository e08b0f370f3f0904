import { DeviceError } from './errors.js';
import type { AccessWidth } from './platform.js';

/**
 * `rw` read and write, `ro` read-only, `w1c` write one to clear, `rc` cleared by reading,
 * `strobe` acts when written and reads as zero.
 */
export type FieldAccess = 'rw' | 'ro' | 'w1c' | 'rc' | 'strobe';

/** A run of bits in a register. */
export interface Field {
  readonly low: number;
  /** The largest value that fits. */
  readonly max: number;
  readonly access: FieldAccess;
}

/** A register's fields, by name. */
export type Fields = Readonly<Record<string, Field>>;
/** The value of each field of a register. */
export type FieldValues<F extends Fields> = { [Name in keyof F]: number };

/** Bits `high` down to `low`, as manuals write them. */
export function field(high: number, low: number, access: FieldAccess = 'rw'): Field {
  if (low < 0 || high < low || high > 31) throw new RangeError(`bits ${high}:${low} are not a field of a register`);
  return { low, max: -1 >>> (31 - high + low), access };
}

/** A field of one bit. */
export const bit = (position: number, access: FieldAccess = 'rw'): Field => field(position, position, access);

/** A register's width and reset value. */
export interface RegisterOptions {
  /** 32 unless given. */
  readonly width?: AccessWidth;
  /** The value after reset; 0 unless given. */
  readonly reset?: number;
}

function masksOf(fields: Fields): Record<FieldAccess, number> {
  const masks = { rw: 0, ro: 0, w1c: 0, rc: 0, strobe: 0 };
  for (const key in fields) {
    const { access, max, low } = fields[key] as Field;
    masks[access] |= max << low;
  }
  return masks;
}

/** A register's place and named fields. Declared once, and used by both the driver and the model. */
export class Register<F extends Fields = Fields> {
  readonly width: AccessWidth;
  readonly reset: number;
  /** Most registers that are declared are never touched. */
  private knownMasks: Readonly<Record<FieldAccess, number>> | undefined = undefined;

  constructor(
    readonly name: string,
    readonly offset: number,
    readonly fields: F,
    { width = 32, reset = 0 }: RegisterOptions = {},
  ) {
    this.width = width;
    this.reset = reset;
  }

  /** The bits of each access mode. */
  get masks(): Readonly<Record<FieldAccess, number>> {
    return (this.knownMasks ??= masksOf(this.fields));
  }

  decode(raw: number): FieldValues<F> {
    const values: Record<string, number> = {};
    const { fields } = this;
    for (const name in fields) {
      const { low, max } = fields[name] as Field;
      values[name] = ((raw >>> low) & max) >>> 0;
    }
    return values as FieldValues<F>;
  }

  /** `base` with the given fields replaced. A value that does not fit its field is EINVAL. */
  encode(values: Partial<FieldValues<F>>, base = 0): number {
    let raw = base;
    for (const name in values) {
      const value = values[name];
      if (value === undefined) continue;
      const target = this.fields[name];
      if (!target || !Number.isInteger(value) || value < 0 || value > target.max) {
        throw new DeviceError('EINVAL', `${value} does not fit ${this.name}.${name}`);
      }
      raw = (raw & ~(target.max << target.low)) | (value << target.low);
    }
    return raw >>> 0;
  }

  /** The same register at another offset, for layouts that differ by chip or are found at run time. */
  at(offset: number, name = this.name): Register<F> {
    return new Register(name, offset, this.fields, this);
  }
}

/** Declares a register at `offset` bytes into its block. */
export function register<F extends Fields>(
  name: string,
  offset: number,
  fields: F,
  options?: RegisterOptions,
): Register<F> {
  return new Register(name, offset, fields, options);
}

/** One register for each port, lane or channel, `stride` bytes apart. */
export function registerArray<F extends Fields>(
  name: string,
  offset: number,
  stride: number,
  fields: F,
  options?: RegisterOptions,
): (index: number) => Register<F> {
  return (index) => new Register(`${name}[${index}]`, offset + index * stride, fields, options);
}
