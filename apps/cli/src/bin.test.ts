import { readFileSync } from 'node:fs';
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
