import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';

export const bringupScript = join(import.meta.dirname, '../dist/bringup.js');

/** Runs the built command, as a user would. `npm run build:cli` builds it. */
export const bringup = (args, options = {}) =>
  spawnSync(process.execPath, [bringupScript, ...args], {
    encoding: 'utf8',
    ...options,
  });

export const demoBoard = (name) => join(import.meta.dirname, `../../demo-board/boards/${name}.dts`);

/** A folder for one test file, and a way to write into it that gives back the path. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'bringup-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  const file = (name, contents) => {
    writeFileSync(join(folder, name), contents);
    return join(folder, name);
  };
  return { folder, file };
}
