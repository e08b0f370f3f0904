import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { bringup, demoBoard, scratchFolder } from '../test-support.js';

const { folder, file } = scratchFolder();
const FIRMWARE = '[    3.500000] tegra-xusb 3610000.usb: Direct firmware load for xusb.bin failed with error -2\n';
const log = file('dmesg.txt', FIRMWARE);
const board = demoBoard('devkit');

it.each([[['boot', board]], [['why', 'usb_host', board]], [['check', board]], [['explain']]])(
  '%j reads a log from standard input',
  (command) => {
    const { status, stdout } = bringup([...command, '--dmesg', '-'], { input: FIRMWARE });
    expect(stdout).toMatch(/error\[log-firmware-missing\][^]*<stdin>:1: [^]*likely causes:\n +1\. /);
    expect(status).toBe(1);
  },
);

it.each([
  [['explain', '--dmesg', `${folder}/none`], 'cannot read the log'],
  [['explain', '--dmesg', file('empty', '')], 'has no line of a kernel log'],
  [['check', board, demoBoard('carrier'), '--dmesg', log], 'a log is of one board'],
  [['boot', board, '--dmesg', log, '--html', log], 'would overwrite the input'],
])('refuses %j', (command, message) => {
  expect(bringup(command)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  expect(readFileSync(log, 'utf8')).toBe(FIRMWARE);
});
