import { tuneForOneBoard } from '../batch/warm-up.js';

/** What the bundle can be started as. */
export const entries = {
  async bringup() {
    const { main } = await import('../bringup.js');
    // Once a flag is set, V8 rejects bytecode, Node's own too. So this comes after a terminal's streams are loaded.
    tuneForOneBoard();
    await main();
  },
  /** The command as the build runs it, to save its bytecode. */
  rehearsal: async () => (await import('../bringup.js')).main(),
  'compile.worker': async () => void (await import('../tree-commands/compile.worker.js')),
  'check.worker': async () => (await import('../board-commands/check.worker.js')).serveChecks(),
};

export type Entry = keyof typeof entries;
