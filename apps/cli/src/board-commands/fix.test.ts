import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { bringup, scratchFolder } from '../test-support.js';

const { folder, file } = scratchFolder();
const run = (...args) => bringup(args, { cwd: folder });

const BROKEN = `/dts-v1/;
/ {
	compatible = "acme,board"; // Müller
	osc: oscillator { compatible = "fixed-clock"; #clock-cells = <0>; clock-frequency = <1>; status = "disabled"; };
	rtc { compatible = "acme,rtc"; clocks = <&osc>; };
};`;
const RANGED =
  'a { compatible = "regulator-fixed"; regulator-name = "a"; regulator-max-microvolt = <2>; regulator-min-microvolt = <1>; };';
const RIGHT = BROKEN.replace('disabled', 'okay');

it.each([
  ['utf8', '\n'],
  ['latin1', '\r\n'],
])('prints a patch that git applies to %s with %j, and writes nothing', (encoding, newline) => {
  const bytesOf = (text) => Buffer.from(text.replaceAll('\n', newline), encoding);
  const path = file('my board.dts', bytesOf(BROKEN));
  const { stdout, status } = bringup(['fix', path], { cwd: folder, encoding: 'buffer' });
  expect([status, readFileSync(path)]).toEqual([0, bytesOf(BROKEN)]);
  expect(spawnSync('git', ['apply'], { cwd: folder, input: stdout }).status).toBe(0);
  expect(readFileSync(path)).toEqual(bytesOf(RIGHT));
});

it('applies the fixes with --write, and then has none', () => {
  const path = file('write.dts', BROKEN);
  expect(run('fix', 'write.dts', '--write')).toMatchObject({ status: 0, stdout: '' });
  expect(readFileSync(path, 'utf8')).toBe(RIGHT);
  expect(run('fix', 'write.dts')).toMatchObject({ status: 0, stdout: '', stderr: expect.stringMatching(/^0 fixes/) });
});

it('writes an overlay beside a blob, and replaces no file of that name', () => {
  run('compile', file('blob.dts', BROKEN), '-o', 'blob.dtb');
  const taken = file('blob-fix.dtso', 'mine');
  expect(run('fix', 'blob.dtb', '--write').status).toBe(0);
  expect([readFileSync(taken, 'utf8'), existsSync(join(folder, 'blob-fix-2.dtso'))]).toEqual(['mine', true]);
  expect(run('boot', 'blob.dtb', '--overlay', 'blob-fix-2.dtbo').status).toBe(0);
});

it('exits with 1 and gives advice where it has no fix, and refuses standard input', () => {
  const { status, stdout, stderr } = run('fix', file('left.dts', `/dts-v1/; / { ${RANGED} };`));
  expect([status, stdout]).toEqual([1, '']);
  expect(stderr).toContain('= advice: ');
  expect(bringup(['fix', '-'], { input: BROKEN })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('only once'),
  });
});

it('shows the fix in boot, and in check only when asked', () => {
  file('show.dts', BROKEN);
  expect(run('boot', 'show.dts').stdout).toMatch(
    /= fix \(tried\): enable oscillator\n +@ show.dts:4\n +- .*"disabled".*\n +\+ .*"okay"/,
  );
  const [{ start, end, text }] = JSON.parse(run('boot', 'show.dts', '--json').stdout).findings[0].edits;
  expect(run('boot', 'show.dts', '--html', '-').stdout).toContain('Fix (tried)</b> enable oscillator');
  const bytes = Buffer.from(BROKEN);
  expect(`${bytes.subarray(0, start)}${text}${bytes.subarray(end)}`).toBe(RIGHT);

  const resultOf = (...flags) =>
    JSON.parse(run('check', 'show.dts', '--format', 'sarif', ...flags).stdout).runs[0].results[0];
  expect(resultOf().fixes).toBeUndefined();
  expect(resultOf('--fixes').fixes[0].artifactChanges[0].replacements).toEqual([
    { deletedRegion: { startLine: 4, startColumn: 1, endLine: 5, endColumn: 1 }, insertedContent: { text } },
  ]);
});
