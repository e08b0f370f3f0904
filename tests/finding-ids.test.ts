import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { findingCatalogue } from '../packages/report/src/index.js';

const packages = join(import.meta.dirname, '../packages');
const folders = readdirSync(packages)
  .map((name) => join(packages, name, 'src'))
  .filter((folder) => existsSync(folder));
const sources = folders
  .flatMap((folder) => readdirSync(folder, { recursive: true }).map((file) => join(folder, file)))
  .filter((file) => file.endsWith('.ts') && !/\.test\.ts$|test-support/.test(file));

/** The IDs of `unchecked` are explained in a table of the manual. */
const uncheckedIds = readFileSync(join(packages, '../docs/checking-your-board.md'), 'utf8')
  .split('## What the tree does not show')[1]
  .match(/^\| `[^|]*/gm)
  .flatMap((cell) => cell.match(/[\w-]+/g));

it('documents exactly the finding IDs that the packages can raise', () => {
  const raised = sources
    .flatMap((file) => [...readFileSync(file, 'utf8').matchAll(/\bid: '([a-z0-9]+(?:-[a-z0-9]+)+)'/g)])
    .map(([, id]) => id)
    .filter((id) => !uncheckedIds.includes(id));
  expect([...new Set(raised)].sort()).toEqual(Object.keys(findingCatalogue).sort());
});
