import { boot, type BootOptions } from '@sdk/board';
import { CompileCache, DtError } from '@sdk/dt';
import type { CheckedBoard } from '@sdk/report';
import { loadBoardTree, type BoardInput } from './board-input.js';

/** Boots one board after another, sharing what they include. */
export function boardChecker(input: BoardInput, options: BootOptions): (file: string) => CheckedBoard {
  const cache = new CompileCache();
  return (file) => {
    try {
      return { file, findings: boot(loadBoardTree(file, input, cache), options).report().findings };
    } catch (error) {
      // A fault of ours on one board must not cost the others their verdicts, nor pass for one.
      const message =
        error instanceof DtError ? error.message : `bringup failed on ${file}: ${String((error as Error).stack)}`;
      return { file, findings: [], error: message };
    }
  };
}
