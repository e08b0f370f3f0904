import { listOf } from '@sdk/core';
import { closestName } from '@sdk/dt';

const MOST_CHOICES = 12;

export const EXIT = { done: 0, failed: 1, unusable: 2 } as const;

/** Arguments or input that cannot be used. Its message is all that the user sees. */
export class UsageError extends Error {
  override readonly name = 'UsageError';
}

/** The request made sense, and the board did not do what was asked or expected. */
export class Failure extends Error {
  override readonly name = 'Failure';
}

/** "there is no command "plgu"; did you mean plug?" */
export function unknown(noun: string, written: string, known: readonly string[], otherwise = ''): UsageError {
  const near = closestName(written, known);
  const isShort = known.length > 0 && known.length <= MOST_CHOICES;
  const hint = near ? `did you mean ${near}?` : isShort ? `use ${listOf(known, 'or')}` : otherwise;
  return new UsageError(`there is no ${noun} "${written}"${hint && `; ${hint}`}`);
}
