import type { BootEntry, Plugin, Run } from '@sdk/run';
import { BoardBuild } from './board-build.js';
import { KernelConfig, type ConfigFile } from './config.js';
import { findings } from './findings.js';
import { lackingForRoot, rootFindings } from './root.js';
import { uncheckedIn } from './unchecked.js';

export type { ConfigFile } from './config.js';

/**
 * A plug-in that takes away the drivers which this configuration does not build, and says what that costs.
 * @throws DtError if the file is no configuration.
 */
export function checkConfig(file: ConfigFile, entry: BootEntry = {}): Plugin {
  const config = new KernelConfig(file);
  const boards = new WeakMap<Run, BoardBuild>();
  const boardOf = (run: Run) => {
    const board = boards.get(run) ?? new BoardBuild(config, run);
    boards.set(run, board);
    return board;
  };
  return {
    findings,
    replaceDriver: (device, driver, run) => boardOf(run).replace(device, driver),
    rules: [
      {
        check: (run) => [
          ...boardOf(run).findings(lackingForRoot(boardOf(run), entry)),
          ...rootFindings(boardOf(run), entry),
        ],
      },
    ],
    unchecked: (run) => [uncheckedIn(boardOf(run), entry)],
  };
}
