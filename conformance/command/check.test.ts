import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { describe, expect, it } from 'vitest';
import { bringup, bringupScript, demoBoard, scratchFolder } from '../../apps/cli/src/test-support.js';

const { folder: cwd, file } = scratchFolder();
const broken = (name, more = '') =>
  `/dts-v1/;\n/ {\n\toff: ${name} { compatible = "x,clock"; #clock-cells = <0>; status = "disabled"; };\n\tuser { compatible = "x,user"; clocks = <&off>; };\n${more}};\n`;
file('good.dts', '/dts-v1/; / { led { compatible = "x,led"; }; };');
file('bad.dts', broken('osc'));
file('unreadable.dts', '/dts-v1/; / {');
const check = (...args) => bringup(['check', ...args], { cwd });
const boardsOf = ({ stdout }) =>
  JSON.parse(stdout).boards.map((board) => `${board.file} ${board.findings.map(({ id }) => id)}`.trim());

it('exits 0, 1 or 2, and one unreadable board does not stop the rest', () => {
  expect(check('good.dts')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^1 board: 0 errors, 0 warnings, 0 notes.\nNot checked/),
  });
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

  const boardsIn = (name) => Object.keys(JSON.parse(readFileSync(join(cwd, name), 'utf8')).boards);

  it('gets the entries of all the shards that write it at once', async () => {
    const names = ['s1.dts', 's2.dts', 's3.dts', 's4.dts'];
    for (const name of names) file(name, broken('osc'));
    const args = (part) => [bringupScript, 'check', ...names, '--shard', `${part}/4`, '--write-baseline', 'all.json'];
    await Promise.all([1, 2, 3, 4].map((part) => promisify(execFile)(process.execPath, args(part), { cwd })));
    expect([boardsIn('all.json'), existsSync(join(cwd, 'all.json.lock'))]).toEqual([names, false]);
  });

  it('is written although a run that was killed left its lock', () => {
    mkdirSync(join(cwd, 'stale.json.lock'));
    utimesSync(join(cwd, 'stale.json.lock'), 0, 0);
    expect([check('bad.dts', '--write-baseline', 'stale.json').status, boardsIn('stale.json')]).toEqual([
      0,
      ['bad.dts'],
    ]);
  });

  it('may be an empty file', () => {
    expect(check('bad.dts', '--baseline', file('empty.json', '')).status).toBe(1);
    expect([check('bad.dts', '--write-baseline', 'empty.json').status, boardsIn('empty.json')]).toEqual([
      0,
      ['bad.dts'],
    ]);
  });

  it.each([
    ['empty.dtsi --jobs 1', 'would overwrite the input empty.dtsi'],
    ['empty.dtsi --jobs 2', 'would overwrite the input empty.dtsi'],
    ['-', 'not standard output'],
    ['no/such.json', 'cannot write no/such.json'],
  ])('is not written to %s', (flags, reason) => {
    file('includer.dts', `${broken('osc')}#include "empty.dtsi"`);
    const included = file('empty.dtsi', '');
    const result = check('includer.dts', 'good.dts', '--write-baseline', ...flags.split(' '));
    expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining(reason) });
    expect(readFileSync(included, 'utf8')).toBe('');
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

const annotations = (...args) => check(...args, '--format', 'github').stdout.match(/^::.*/gm);
const sarifResults = (...args) => JSON.parse(check(...args, '--format', 'sarif').stdout).runs[0].results;

describe('a finding in a file that boards share', () => {
  mkdirSync(join(cwd, 'vendor'));
  file('soc.dtsi', broken('osc'));
  file('one.dts', '#include "soc.dtsi"');
  file('vendor/two.dts', '#include "../soc.dtsi"');
  // bad.dts has the same mistake, on a line of its own.
  const boards = ['one.dts', 'bad.dts', 'vendor/two.dts'];

  it('is shown once in text, under its boards', () => {
    expect(check(...boards).stdout.match(/^(── .*|error\[.*?\]|3 boards: \d+ errors)/gm)).toEqual([
      '── one.dts',
      '── vendor/two.dts',
      'error[supplier-disabled]',
      '── bad.dts',
      'error[supplier-disabled]',
      '3 boards: 2 errors',
    ]);
  });

  it('is one annotation, and one result in SARIF', () => {
    expect(annotations(...boards)).toEqual([
      expect.stringMatching(/^::error file=soc.dtsi,line=3,.*%0ABoards: one.dts, vendor\/two.dts$/),
      expect.stringMatching(/^::error file=bad.dts,line=3,/),
    ]);
    expect(sarifResults(...boards).map(({ properties }) => properties.boards)).toEqual([
      ['one.dts', 'vendor/two.dts'],
      ['bad.dts'],
    ]);
  });

  it('stays with each board in JSON', () => {
    expect(boardsOf(check(...boards, '--format', 'json'))).toEqual(boards.map((name) => `${name} supplier-disabled`));
  });
});

it('shows a syntax error on its line, in the file that has it', () => {
  file('typo.dtsi', '/dts-v1/;\n/ { x = <1 }; };');
  const boards = ['t1.dts', 't2.dts'];
  for (const name of boards) file(name, '#include "typo.dtsi"');
  expect(annotations(...boards, 'missing.dts')).toEqual([
    expect.stringMatching(/^::error file=typo.dtsi,line=2,col=12,.*Boards: t1.dts, t2.dts$/),
    expect.stringMatching(/^::error file=missing.dts,title=unreadable tree::cannot read/),
  ]);
  const physicalLocation = { artifactLocation: { uri: 'typo.dtsi' }, region: { startLine: 2, startColumn: 12 } };
  expect(sarifResults(...boards)).toMatchObject([
    { ruleId: 'unreadable-tree', level: 'error', locations: [{ physicalLocation }] },
  ]);
});

it('gives no line 0', () => {
  file('zero.dts', `# 0 "x.dts"\n${broken('osc').replaceAll('\n', ' ')}`);
  file('zero-typo.dts', '# 0 "y.dts"\n/dts-v1/; / { x = <1 }; };');
  const places = sarifResults('zero.dts', 'zero-typo.dts').map(({ locations }) => locations[0].physicalLocation);
  expect(places).toMatchObject(
    ['x.dts', 'y.dts'].map((uri) => ({ artifactLocation: { uri }, region: { startLine: 1 } })),
  );
  expect(annotations('zero.dts', 'zero-typo.dts').join()).not.toContain('line=0');
});

describe('text from the tree stays text', () => {
  it.each(['text', 'json', 'sarif', 'github'])('and so does the name of a file, in %s', (format) => {
    const name = 'odd\u001b[31m\u009b\u202e';
    const files = [file(`${name}.dts`, broken('osc')), file(`${name}-typo.dts`, '/dts-v1/; / {'), `${name}-missing`];
    const { stdout, stderr } = check(...files, '--format', format);
    expect([stdout, stderr]).toEqual([expect.stringContaining('odd'), expect.stringContaining('odd')]);
    expect(stdout + stderr).not.toMatch(/(?![\t\n])[\p{Cc}\u202e]/u);
  });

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
