import type { Session } from './session.js';

/** One command of the prompt. */
export interface Command {
  /** Its name and arguments: `plug PORT [WHAT]`. Brackets mark what may be left out, and `…` what may be repeated. */
  readonly usage: string;
  readonly summary: string;
  /** More for `help NAME` to say. */
  readonly details?: readonly string[];
  /** The words that may follow `args`. */
  complete?(session: Session, args: readonly string[]): readonly string[];
  /** Gets as many arguments as `usage` allows. A UsageError if they make no sense; a Failure if the board refuses. */
  run(session: Session, ...args: string[]): void;
}

export const nameOf = ({ usage }: Command): string => usage.replace(/ .*/, '');

export function takes({ usage }: Command, count: number): boolean {
  const parameters = usage.split(' ').slice(1);
  const fewest = parameters.filter((parameter) => !parameter.startsWith('[')).length;
  return count >= fewest && (count <= parameters.length || usage.includes('…'));
}
