import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { bringup, demoBoard, scratchFolder } from '../test-support.js';

const { folder: cwd, file } = scratchFolder();
const broken = (name, more = '') =>
  `/dts-v1/;\n/ {\n\toff: ${name} { compatible = "x,clock"; #clock-cells = <0>; status = "disabled"; };\n\tuser { compatible = "x,user"; clocks = <&off>; };\n${more}};\n`;
file('good.dts', '/dts-v1/; / { };');
file('bad.dts', broken('osc'));
file('unreadable.dts', '/dts-v1/; / {');
const check = (...args) => bringup(['check', ...args], { cwd });
const boardsOf = ({ stdout }) =>
  JSON.parse(stdout).boards.map((board) => `${board.file} ${board.findings.map(({ id }) => id)}`.trim());

it('exits 0, 1 or 2, and one unreadable board does not stop the rest', () => {
  expect(check('good.dts')).toMatchObject({ status: 0, stdout: '1 board: 0 errors, 0 warnings, 0 notes.\n' });
  expect(check('good.dts', 'bad.dts')).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^── bad.dts\nerror\[supplier-disabled\]/),
  });
  const mixed = check('unreadable.dts', 'bad.dts', '--format', 'json', '--jobs', '2');
  expect([mixed.status, ...boardsOf(mixed)]).toEqual([2, 'unreadable.dts', 'bad.dts supplier-disabled']);
  expect(mixed.stderr).toContain('unreadable.dts:1:');
});

it('refuses an overlay in place of a board', () => {
  expect(check(file('a.dtso', '/dts-v1/; /plugin/; &x { a; };')).stderr).toContain('is an overlay');
});

it('switches findings off by ID, and refuses an ID that does not exist', () => {
  expect(check('bad.dts', '--disable', 'wrong-clock,supplier-disabled').status).toBe(0);
  expect(check('bad.dts', '--disable', 'suplier-disabled')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('did you mean supplier-disabled?'),
  });
});

it('gives each board to exactly one shard, in whichever order they are named', () => {
  const shard = (part, ...files) => boardsOf(check(...files, '--shard', part, '--format', 'json'));
  expect([shard('1/2', 'good.dts', 'bad.dts'), shard('2/2', 'bad.dts', 'good.dts')]).toEqual([
    ['bad.dts supplier-disabled'],
    ['good.dts'],
  ]);
  expect(check('good.dts', '--shard', '3/2').status).toBe(2);
});

describe('a baseline', () => {
  it('accepts old findings wherever their lines move, and from any folder, but not new ones', () => {
    file('moving.dts', broken('osc'));
    expect(check('moving.dts', '--write-baseline', 'base.json').status).toBe(0);
    file('moving.dts', `\n\n${broken('osc')}`);
    mkdirSync(join(cwd, 'sub'));
    const fromBelow = bringup(['check', '../moving.dts', '--baseline', '../base.json'], { cwd: join(cwd, 'sub') });
    expect(fromBelow).toMatchObject({ status: 0, stdout: expect.stringContaining('1 in the baseline') });
    file('moving.dts', broken('other'));
    expect(check('moving.dts', '--baseline', 'base.json').status).toBe(1);
  });

  it('keeps the entries of boards that were not checked, or could not be read', () => {
    file('fragile.dts', broken('osc'));
    check('fragile.dts', 'bad.dts', '--write-baseline', 'kept.json');
    file('fragile.dts', 'nonsense');
    check('fragile.dts', 'good.dts', '--write-baseline', 'kept.json');
    expect(Object.keys(JSON.parse(readFileSync(join(cwd, 'kept.json'), 'utf8')).boards)).toEqual([
      'bad.dts',
      'fragile.dts',
    ]);
  });

  // This is the stored format, version 1. It must stay readable.
  const stored = (severity) =>
    `{ "version": 1, "boards": { "bad.dts": [{ "id": "supplier-disabled", "severity": "${severity}", "node": "/osc", "property": "status" }] } }`;

  it('opens as version 1, also in UTF-16, and does not cover a finding that has become worse', () => {
    writeFileSync(join(cwd, 'v1.json'), `\ufeff${stored('error')}`, 'utf16le');
    expect(check('bad.dts', '--baseline', 'v1.json').status).toBe(0);
    expect(check('bad.dts', '--baseline', file('v1.json', stored('warning'))).status).toBe(1);
  });

  it.each([
    ['{', 'not JSON'],
    ['{ "version": 2 }', 'reads up to version 1'],
    ['{ "version": 1, "boards": { "a": [{}] } }', 'boards → a → 0 → id'],
  ])('%s is refused, and never written over', (text, reason) => {
    const path = file('other.json', text);
    expect(check('bad.dts', '--write-baseline', path)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(reason),
    });
    expect(readFileSync(path, 'utf8')).toBe(text);
  });
});

describe('text from the tree stays text', () => {
  file('a b,c.dts', '/dts-v1/; / { x { compatible = "x"; status = "on\\n::error::100% [a](b) {0}"; }; };');

  it('in GitHub annotations', () => {
    const lines = check('a b,c.dts', '--format', 'github').stdout.split('\n');
    expect(lines.filter((line) => line.startsWith('::'))).toEqual([
      expect.stringMatching(
        /^::warning file=a b%2Cc.dts,line=1,col=\d+,title=misspelt-status::status = "on%0A::error::100%25 /,
      ),
    ]);
  });

  it('in SARIF', () => {
    const [run] = JSON.parse(check('a b,c.dts', 'unreadable.dts', '--format', 'sarif').stdout).runs;
    expect(run.results[0].message.text).toContain('\\[a\\](b) {{0}}');
    expect(run.results[0].locations[0].physicalLocation.artifactLocation.uri).toBe('a%20b%2Cc.dts');
    expect([run.tool.driver.rules[0].id, run.invocations[0].executionSuccessful]).toEqual(['misspelt-status', false]);
  });
});

describe('why', () => {
  const tree = file('chain.dts', `#include "${demoBoard('carrier')}"\n&gpio { status = "disabled"; };\n`);

  it.each(['usb_host', '&usb_host', '/soc/usb@3610000', 'usb@3610000', '3610000.usb'])(
    'follows %s to the first cause',
    (name) => {
      const { status, stdout } = bringup(['why', name, tree, '--json']);
      const { chain, findings } = JSON.parse(stdout);
      expect(chain.map((step) => `${step.path.split('/').pop()} ${step.status}`)).toEqual([
        'usb@3610000 deferred',
        'padctl@3520000 deferred',
        'regulator-vbus-socket deferred',
        'gpio@2200000 disabled',
      ]);
      expect([status, chain.at(-1).location.line, findings.length]).toEqual([1, 2, 1]);
    },
  );

  it('says so when all is well, and what it could have meant when the name is not one node', () => {
    expect(bringup(['why', 'usb_host', demoBoard('carrier')])).toMatchObject({
      status: 0,
      stdout: '/soc/usb@3610000 is up (tegra-xusb)\n',
    });
    expect(bringup(['why', 'usb', tree]).stderr).toContain('could be /soc/usb@3610000 or /soc/usb@3550000');
    expect(bringup(['why', 'usb_hots', tree]).stderr).toContain('did you mean usb_host?');
  });
});

it('explains an ID, and lists the chips', () => {
  expect(bringup(['explain', 'wrong-clock']).stdout).toMatch(/^wrong-clock: .*\n\nThe driver enables/);
  expect(bringup(['explain']).stdout).toMatch(/^supplier-disabled +An enabled/m);
  expect(bringup(['explain', 'constructor']).status).toBe(2);
  expect(bringup(['chips']).stdout).toMatch(/tegra234 .*\n.*tegra-xusb/);
});
