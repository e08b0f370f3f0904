import { CompileCache, DtError, formatDiagnostic, type DeviceTree } from '@sdk/dt';
import { loadTree, type LoadOptions } from '@sdk/dt/node';
import { mkdirSync } from 'node:fs';
import { UsageError } from '../exit.js';

export type FolderSettings = Omit<LoadOptions, 'cache'>;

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

export const warningsOf = (tree: DeviceTree) =>
  tree.warnings.map((warning) => formatDiagnostic(warning, 'warning', (location) => tree.sourceLine(location)));

export const endingFor = (input: string, tree: DeviceTree) =>
  tree.isOverlay || input.endsWith('.dtso') ? '.dtbo' : '.dtb';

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
export function folderCompiler(options: FolderSettings): (target: Target) => Outcome {
  const cache = new CompileCache();
  return ({ input, stem }) => {
    try {
      const tree = loadTree(input, { ...options, cache });
      return { blob: { path: stem + endingFor(input, tree), data: tree.toBlob() }, messages: warningsOf(tree) };
    } catch (error) {
      if (!(error instanceof DtError || error instanceof UsageError)) throw error;
      // A mistake in a shared overlay would not say which board it stopped.
      const { message } = error;
      return { messages: [message.includes(input) ? message : `${message}\n  while compiling ${input}`] };
    }
  };
}
