import { CompileCache, DtError } from '@sdk/dt';
import { mkdirSync } from 'node:fs';
import { UsageError } from '../exit.js';
import { compileOne, type CompileSettings } from './compile-one.js';

export interface Target {
  readonly input: string;
  /** Where its blob goes, without the ending. */
  readonly stem: string;
}

export interface Outcome {
  /** Missing if it did not compile. */
  readonly blob?: { readonly path: string; readonly data: Uint8Array };
  /** For standard error. */
  readonly messages: readonly string[];
}

export function makeFolder(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const reason = code === 'EEXIST' || code === 'ENOTDIR' ? 'a file is in the way' : message;
    throw new UsageError(`cannot create the folder ${folder}: ${reason}`);
  }
}

/** Compiles one input after another for the output folder, sharing what they include. */
export function folderCompiler(settings: CompileSettings): (target: Target) => Outcome {
  const cache = new CompileCache();
  return ({ input, stem }) => {
    try {
      const messages: string[] = [];
      const { data, ending } = compileOne(input, settings, (message) => messages.push(message), cache);
      return { blob: { path: stem + ending, data }, messages };
    } catch (error) {
      if (!(error instanceof DtError || error instanceof UsageError)) throw error;
      // A mistake in a shared overlay would not say which board it stopped.
      const { message } = error;
      return { messages: [message.includes(input) ? message : `${message}\n  while compiling ${input}`] };
    }
  };
}
