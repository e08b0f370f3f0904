import type { SourceLocation } from '@sdk/dt';

/** What only running the script would tell. */
export interface Unknown {
  /** What it depends on, to follow "depends on". */
  readonly cause: string;
  readonly location?: SourceLocation;
  /** The start of the text, as far as that is known. */
  readonly prefix?: string;
}

export type Value = string | Unknown;

/** Whether a command succeeded. */
export type Status = boolean | Unknown;

export const isUnknown = (value: Value | Status | undefined): value is Unknown => typeof value === 'object';

export const not = (status: Status): Status => (isUnknown(status) ? status : !status);

/** The result of `use`, if every value is known. */
export function whenKnown<Result>(values: readonly Value[], use: (...texts: string[]) => Result): Result | Unknown {
  const unknown = values.find(isUnknown);
  return unknown ? { ...unknown, prefix: undefined } : use(...(values as string[]));
}

export function concat(values: readonly Value[]): Value {
  let text = '';
  for (const value of values) {
    if (isUnknown(value)) return { ...value, prefix: text + (value.prefix ?? '') };
    text += value;
  }
  return text;
}
