import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, existsSync, openSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { bringup, demoBoard, scratchFolder } from './test-support.js';

const { file } = scratchFolder();

it('writes the whole of a long output to a pipe', () => {
  const value = 'x'.repeat(3 << 20);
  const tree = file('long.dts', `/dts-v1/; / { first = "${value}"; last; };`);
  const { stdout, status } = bringup(['decompile', tree], { maxBuffer: Infinity });
  expect(status).toBe(0);
  expect(stdout.includes(value)).toBe(true);
  expect(stdout.slice(-20)).toContain('last;');
});

it('keeps its verdict, and says nothing, when the reader closes the pipe', async () => {
  const command = [join(import.meta.dirname, '../dist/bringup.js'), 'boot', demoBoard('mistake-companion')];
  const child = spawn(process.execPath, command);
  child.stdout.destroy();
  const complaints = child.stderr.toArray();
  const [status] = await once(child, 'close');
  expect(await complaints).toEqual([]);
  expect(status).toBe(1);
});

it.runIf(existsSync('/dev/full'))('says so when the disk is full', () => {
  const full = openSync('/dev/full', 'w');
  const { stderr, status } = bringup(['chips'], { stdio: ['ignore', full, 'pipe'] });
  closeSync(full);
  expect(stderr).toMatch(/^cannot write to standard output: .*no space left.*\n$/);
  expect(status).toBe(2);
});
