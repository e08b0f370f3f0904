import type { BootOptions } from '@sdk/board';
import { boot } from '@sdk/board/lazy';
import { CompileCache, DtError, type Diagnostic } from '@sdk/dt';
import type { CheckedBoard } from '@sdk/report';
import { loadBoard, type BoardInput } from './board-input.js';
import { logOptionFrom } from './dmesg.js';

const reportOf = ({ message, location, hint }: Diagnostic) => ({
  message,
  location: location ? { file: location.file, line: location.line, column: location.column } : null,
  hint,
});

/** Boots one board after another, sharing what they include. */
export function boardChecker(input: BoardInput, options: BootOptions): (file: string) => Promise<CheckedBoard> {
  const cache = new CompileCache();
  return async (file) => {
    try {
      const { tree, firmware, logs } = await loadBoard(file, { ...input, plugins: options.plugins }, cache);
      const log = await logOptionFrom(logs, input, options);
      const { findings, unchecked, dmesg } = (await boot(tree, { ...options, firmware, ...log })).report();
      return { file, findings, unchecked, ...(dmesg && { dmesg }) };
    } catch (error) {
      if (error instanceof DtError)
        return { file, findings: [], error: error.message, diagnostics: error.diagnostics.map(reportOf) };
      // A fault of ours on one board must not cost the others their verdicts, nor pass for one.
      return { file, findings: [], error: `bringup failed on ${file}: ${String((error as Error).stack)}` };
    }
  };
}
