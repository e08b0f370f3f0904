import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { bringup, demoBoard, scratchFolder } from './test-support.js';

const { file } = scratchFolder();

it('shows a fault of its own with the names of the functions, and status 2', () => {
  const plugin = file(
    'faulty.mjs',
    `export const chips = [{ name: 'x', compatible: ['x'], subsystems: [] }];
    export const findings = { get x() { throw new Error('faulty'); } };`,
  );
  const { status, stderr } = bringup(['--plugin', plugin, 'boot', demoBoard('carrier')]);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^Error: faulty\n[^]*catalogueOf/)]);
});

it('comes with the licences of the libraries in it', () => {
  const notices = readFileSync(join(import.meta.dirname, '../dist/LICENSES.txt'), 'utf8');
  for (const library of ['commander', 'dagre', 'picocolors', 'yaml', 'zod']) {
    expect(notices).toMatch(new RegExp(`^${library}\n\n`, 'm'));
  }
});

// Changesets follows `dependencies` to release the command, and passes over `devDependencies`.
it('depends, however indirectly, on every package that is bundled in it', () => {
  const at = (...path) => join(import.meta.dirname, '..', ...path);
  const dependenciesOf = (folder) =>
    Object.keys(JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')).dependencies ?? {})
      .filter((name) => name.startsWith('@sdk/'))
      .map((name) => name.slice('@sdk/'.length));
  const reached = new Set(dependenciesOf(at()));
  for (const name of reached) for (const next of dependenciesOf(at('../../packages', name))) reached.add(next);

  const code = readdirSync(at('dist')).map((name) => readFileSync(at('dist', name), 'utf8'));
  const bundled = new Set(code.join('\n').match(/(?<=^\/\/ \.\.\/\.\.\/packages\/)[^/]+/gm));
  expect(bundled).toContain('core');
  expect([...bundled].filter((name) => !reached.has(name))).toEqual([]);
});
