/** What the bundle can be started as. The build makes `dist/NAME.js` for each. */
export const entries = {
  bringup: async () => (await import('../bringup.js')).main(),
  'compile.worker': async () => void (await import('../tree-commands/compile.worker.js')),
  'check.worker': async () => (await import('../board-commands/check.worker.js')).serveChecks(),
};

export type Entry = keyof typeof entries;
