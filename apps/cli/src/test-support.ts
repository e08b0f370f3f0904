import { spawnSync } from 'node:child_process';
import { join } from 'node:path';

/** Runs the built command, as a user would. `npm run build:cli` builds it. */
export const bringup = (args, options = {}) =>
  spawnSync(process.execPath, [join(import.meta.dirname, '../dist/bringup.js'), ...args], {
    encoding: 'utf8',
    ...options,
  });

export const demoBoard = (name) => join(import.meta.dirname, `../../demo-board/boards/${name}.dts`);
