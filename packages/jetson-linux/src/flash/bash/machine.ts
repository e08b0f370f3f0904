import type { SourceLocation } from '@sdk/dt';
import type { TestContext } from './conditions.js';
import type { Script } from './script.js';
import type { Status, Value } from './values.js';
import type { Variables } from './variables.js';
import type { WordContext } from './words.js';

/** The files that a script can see, by the paths that it uses. */
export interface ScriptFiles {
  /** Throws a DtError at `from` if there is no such file. */
  open(path: string, from: SourceLocation | undefined): Script;
  nameOf(script: Script): string;
  kindOf(path: string): 'file' | 'folder' | undefined;
}

/** What a built-in command needs of the shell. */
export interface Machine extends TestContext, WordContext {
  readonly variables: Variables;
  /** Of the last command. */
  readonly status: Status;
  /** Standard input, where it is a pipe. */
  readonly input: Value | undefined;
  assign(name: string, value: Value | undefined): void;
  print(text: Value): void;
  source(path: string): Status;
  evaluate(text: string): Status;
  undefine(name: string): void;
  shift(count: Value): Status;
  jump(kind: 'return' | 'exit' | 'break' | 'continue', status: Status): Status;
}
