import { closeSync, existsSync, linkSync, lstatSync, mkdirSync, openSync } from 'node:fs';
import { readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { bringup, demoBoard, scratchFolder } from '../../apps/cli/src/test-support.js';

const { folder: cwd, file } = scratchFolder();
const at = (name) => join(cwd, name);
const read = (name) => readFileSync(at(name), 'utf8');
const run = (line, options = {}) => bringup(line.split(' '), { cwd, ...options });

/** Runs the command with one more file open on `descriptor`, as a shell's redirection leaves it. */
function runRedirected(line, descriptor, name, flags) {
  const stdio = ['ignore', 'pipe', 'pipe'];
  stdio[descriptor] = openSync(at(name), flags);
  try {
    return run(line, { stdio });
  } finally {
    closeSync(stdio[descriptor]);
  }
}

const includes = '#include "part.dtsi"\n/include/ "raw.dtsi"\n/ { firmware = /incbin/("out/firmware.dtb"); };';
mkdirSync(at('out'));
file('board.dts', `#include "${demoBoard('carrier')}"\n${includes}`);
file('part.dtsi', '/ { part; };');
file('raw.dtsi', '/ { raw; };');
file('out/firmware.dtb', 'firmware');
file('firmware.dts', '/dts-v1/; / { };');
file('extra.dtso', '/dts-v1/; /plugin/; &{/} { extra; };');
file('plugin.mjs', 'export const chips = [];');
file('wiring.yaml', run('wiring board.dts').stdout);
run('compile board.dts -o board.dtb');
symlinkSync('part.dtsi', at('soft'));
linkSync(at('part.dtsi'), at('hard'));
symlinkSync('.', at('here'));
symlinkSync('unmade', at('dangling'));

const everything = () =>
  ['.', 'out'].flatMap((folder) =>
    readdirSync(at(folder), { withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map(({ name }) => [name, read(join(folder, name))]),
  );

function expectRefusal(attempt, reason) {
  const before = everything();
  expect(attempt()).toMatchObject({ status: 2, stderr: expect.stringContaining(reason) });
  expect(everything()).toEqual(before);
}

describe('no output replaces an input', () => {
  it.each([
    ['compile board.dts -o part.dtsi', 'part.dtsi'],
    ['compile board.dts -o raw.dtsi', 'raw.dtsi'],
    ['compile board.dts -o out/firmware.dtb', 'out/firmware.dtb'],
    ['compile board.dts -o soft', 'part.dtsi'],
    ['compile board.dtb -o board.dtb', 'board.dtb'],
    ['compile board.dtb --out-dir .', 'board.dtb'],
    ['compile firmware.dts board.dts --out-dir out', 'out/firmware.dtb'],
    ['compile firmware.dts board.dts --out-dir out --jobs 2', 'out/firmware.dtb'],
    ['decompile board.dts -o hard', 'part.dtsi'],
    ['boot board.dts --vcd new.vcd --html here/part.dtsi', 'part.dtsi'],
    ['boot board.dts --overlay extra.dtso --lspci extra.dtso', 'extra.dtso'],
    ['boot board.dts --wiring wiring.yaml --pcap wiring.yaml', 'wiring.yaml'],
    ['boot board.dts --plugin plugin.mjs --vcd plugin.mjs', at('plugin.mjs')],
  ])('%s', (line, input) => expectRefusal(() => run(line), `would overwrite the input ${input}`));

  it('that came on standard input', () =>
    expectRefusal(() => runRedirected('compile - -o firmware.dts', 0, 'firmware.dts', 'r'), 'on standard input'));
});

it.each([
  '--html new --vcd new',
  '--html new --vcd here/new',
  '--html unmade --vcd dangling',
  '--html - --vcd /dev/stdout',
  '--html - --json',
])('refuses two outputs to one place: %s', (flags) =>
  expectRefusal(() => run(`boot board.dts ${flags}`), 'two outputs would be written to'),
);

it('lets any number of outputs go to /dev/null', () => {
  expect(run('boot board.dts --html /dev/null --vcd /dev/null').status).toBe(0);
});

it('writes through a link to a file that does not exist yet', () => {
  symlinkSync('target.dts', at('link'));
  run('decompile firmware.dts -o link');
  expect([lstatSync(at('link')).isSymbolicLink(), read('target.dts')]).toEqual([true, expect.stringMatching(/^\/dts/)]);
});

it.each([
  ['/dev/stdout', 1],
  ['/dev/stderr', 2],
  ['/dev/fd/3', 3],
])('appends to a log through %s', (path, descriptor) => {
  file('log', 'earlier\n');
  expect(runRedirected(`decompile firmware.dts -o ${path}`, descriptor, 'log', 'a').status).toBe(0);
  expect(read('log')).toBe(`earlier\n${run('decompile firmware.dts').stdout}`);
});

it('sends a page to standard output for -, and the verdict then to standard error', () => {
  const { status, stdout, stderr } = run('boot board.dts --html -');
  expect([status, existsSync(at('-'))]).toEqual([0, false]);
  expect(stdout).toMatch(/^<!doctype html>[^]*<\/html>\n?$/i);
  expect(stderr).toContain('No errors');
});
