import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { bringup, demoBoard, scratchFolder } from '../test-support.js';

const { folder, file } = scratchFolder();

it('exits 0 on a working board, and lists its USB devices on one screen, uncoloured in a pipe', () => {
  const { status, stdout, stderr } = bringup(['boot', demoBoard('carrier')]);
  expect([status, stderr]).toEqual([0, '']);
  expect(stdout).toMatch(/usb3-0 +super speed/);
  expect(stdout).not.toContain('\u001b');
  expect(stdout.split('\n').length).toBeLessThan(40);
});

it('exits 1 on a mistake, with its line in JSON', () => {
  const { status, stdout } = bringup(['boot', demoBoard('mistake-companion'), '--json', '--log']);
  const { schemaVersion, findings, devices, log } = JSON.parse(stdout);
  expect([status, schemaVersion]).toEqual([1, 1]);
  expect(findings).toMatchObject([{ id: 'xusb-companion-disabled', location: { line: 5 } }]);
  expect(devices).toContainEqual(expect.objectContaining({ status: 'failed', errno: 'ENODEV' }));
  expect(log.findLast(({ level }) => level !== 'info').message).toContain('ENODEV (-19)');
});

it('boots a blob from standard input, and refuses a truncated one', () => {
  const blob = join(folder, 'carrier.dtb');
  bringup(['compile', demoBoard('carrier'), '-o', blob]);
  expect(bringup(['boot', '-', '--log'], { input: readFileSync(blob) }).stdout).toMatch(
    /^\[ +\d+\.\d{6}\] [^]*No errors/,
  );
  const { status, stderr } = bringup(['boot', file('cut.dtb', readFileSync(blob).subarray(0, 200))]);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/cut\.dtb.*truncated/s)]);
});

it('points into an overlay', () => {
  const overlay = file('off.dtso', '/dts-v1/;\n/plugin/;\n&vbus_socket {\n\tstatus = "disabled";\n};\n');
  const { findings } = JSON.parse(bringup(['boot', demoBoard('carrier'), '--overlay', overlay, '--json']).stdout);
  expect(findings).toMatchObject([{ id: 'supplier-disabled', location: { file: overlay, line: 4 } }]);
});

it.each([
  ['a syntax error', () => [file('a.dts', '/dts-v1/;\n/ { x = <1 };')], /a\.dts:2:/],
  ['a missing include', () => [file('b.dts', '/dts-v1/;\n#include "gone.dtsi"')], /b\.dts:2:.*gone\.dtsi/],
  ['a missing file', () => ['nowhere.dts'], /nowhere\.dts/],
  ['an unknown flag', () => [demoBoard('carrier'), '--jsn'], /unknown option '--jsn'/],
])('exits 2 on %s, with the cause and no stack trace', (_what, args, message) => {
  const { status, stdout, stderr } = bringup(['boot', ...args()]);
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
});
