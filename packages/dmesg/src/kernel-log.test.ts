import { describe, expect, it } from 'vitest';
import { readLog } from './index.js';

const read = (content, name = 'log') => readLog([{ name, content }]);
const explained = async (...lines) => (await read(lines.join('\n'))).explain();
const brief = ({ findings }) =>
  findings.map(({ severity, id, message }) => `${severity} ${id} ${message.split(' ')[0]}`);
const found = async (...lines) => brief(await explained(...lines));

const FAILS = 'acme-usb 1000000.usb: probe with driver acme-usb failed with error -22';
const FAILED = ['error log-probe-failed 1000000.usb'];
const UP = 'acme-usb 1000000.usb: new USB bus registered, assigned bus number 1';
const START = [
  'Booting Linux on physical CPU 0x0',
  'Linux version 6.1.0',
  'Kernel command line: ro',
  'pid_max: default: 1',
];
const END = 'Freeing unused kernel memory: 1K';

describe('a line', () => {
  it.each([
    FAILS,
    `[    1.000000] ${FAILS}`,
    `[    1.000000][   T12] ${FAILS}`,
    `  1.000000] ${FAILS}`,
    `<3>[    1.000000] ${FAILS}`,
    `3,339,5140900,-;${FAILS}`,
    `[Tue Mar  4 10:00:00 2025] ${FAILS}`,
    `[ 3月 4 10:00] ${FAILS}`,
    `[  +0.000121] ${FAILS}`,
    `Mar 04 10:00:00 board kernel: ${FAILS}`,
    `[    1.000000] board kernel: ${FAILS}`,
    `2025-03-04T10:00:00+0000 board kernel: [    1.000000] ${FAILS}`,
    `[2025-03-04 10:00:00.123] [    1.000000] ${FAILS}`,
    `\x1b[32m[    1.000000] \x1b[0m\x1b[33macme-usb 1000000.usb\x1b[0m: ${FAILS.split(': ')[1]}\r\r\n`,
    `> > [ 1.000000]\u00a0${FAILS}`,
    `- \`${FAILS}\``,
    `boot.log:412:[    1.000000] ${FAILS}`,
    `board login: [    1.000000] ${FAILS}`,
    `[ 0.900000] clk: done [ 1.000000] ${FAILS} [ 1.100000] random: crng init done`,
    'acme-usb: probe of 1000000.usb failed with error -22',
  ])('is read as %j', async (line) => expect(await found(line)).toEqual(FAILED));

  it('is read from UTF-16, and from pieces that end anywhere', async () => {
    const text = `\ufeffé\r\n\r\n${FAILS}\r\n`;
    const bytes = Buffer.from(text);
    for (const content of [Buffer.from(text, 'utf16le'), [...bytes].map((byte) => Uint8Array.of(byte))]) {
      expect((await read(content)).explain().findings[0].log.lines).toEqual([{ file: 'log', line: 3, text: FAILS }]);
    }
  });

  it('loses its control characters', async () => {
    const { dmesg } = await explained(`\x1b]0;title\x07\x1b[2J\x9b31m\u202e\x08 ${FAILS}`);
    expect(dmesg.lines[0].text).toBe(`\ufffd31m\ufffd\ufffd ${FAILS}`);
  });
});

describe('a file', () => {
  it('is refused if it is compressed, and empty if it is prose', async () => {
    await expect(read(Uint8Array.of(0x1f, 0x8b, 8), 'log.gz')).rejects.toThrow('log.gz is compressed with gzip');
    expect((await read('my board: it does not work\n')).isEmpty).toBe(true);
  });

  it('counts only for its last boot', async () => {
    const verdict = await explained('U-Boot 2024.01', ...START, FAILS, 'U-Boot 2024.01', ...START, UP, END);
    expect(verdict).toMatchObject({ findings: [], dmesg: { boots: 2, isWhole: true, kernel: '6.1.0' } });
  });

  it.each([[START], [[...START, '[...]', END]], [[START[0], START[1], START[2], END]]])(
    'is partial as %j',
    async (lines) => {
      expect((await explained(...lines)).dmesg.isWhole).toBe(false);
    },
  );

  it('keeps few lines of a flood, and still finds what follows it', async () => {
    const flood = Array.from({ length: 12_000 }, (_, index) => `noisy dev${index}: hello`);
    const verdict = await explained(...START, ...flood, FAILS, END);
    expect(brief(verdict)).toEqual(FAILED);
    expect(verdict.dmesg).toMatchObject({ lines: { length: 4001 }, omitted: 8005, isWhole: false });
  });
});

describe('with no tree', () => {
  const PENDING = 'platform 1000000.usb: deferred probe pending';
  const FIRMWARE = 'acme-usb 1000000.usb: Direct firmware load for acme/usb.bin failed with error -2';
  const BAD = 'usb 1-2.3: device descriptor read/64, error -71';

  it.each([
    ['a device that is neither USB nor PCIe', ['mmc 2000000.mmc: probe with driver mmc failed with error -5'], []],
    ['a failure that a later probe undoes', [FAILS, UP], []],
    ['a deferral', ['acme-phy 3000000.usb-phy: no supply: -517'], ['warning log-deferred 3000000.usb-phy']],
    ['a deferral that is over', ['acme-phy 3000000.usb-phy: no supply: -517', UP], []],
    ['searches pasted out of order', [`[ 2.000000] ${UP}`, '[ 1.000000] acme-usb 1000000.usb: no PHY: -517'], []],
    ['waits for the unknown, as one', [PENDING, PENDING.replace('10', '20')], ['error log-deferred 1000000.usb']],
    ['a wait that a module ends', [PENDING, UP], []],
    ['a named supplier', [`${PENDING}: platform: supplier 0-0074 not ready`], ['error log-supplier-missing 0-0074']],
    [
      'the failure behind a wait',
      ['expander: probe of 0-0074 failed with error -121', `${PENDING}: platform: supplier 0-0074 not ready`],
      ['error log-part-silent 0-0074'],
    ],
    [
      'an error that Linux does not repeat',
      ['acme-usb 1000000.usb: failed to enable PHYs: -19'],
      ['warning log-probe-failed 1000000.usb'],
    ],
    ['missing firmware', [FIRMWARE, FAILS], ['error log-firmware-missing 1000000.usb']],
    ['firmware that a fallback finds', [FIRMWARE, UP], []],
    ['a bad descriptor', [BAD], ['warning log-usb-errors usb']],
    [
      'a port that Linux gives up on',
      [BAD, 'usb 1-2-port3: unable to enumerate USB device'],
      ['error log-usb-errors usb'],
    ],
    ['a device that enumerates in the end', [BAD, 'usb 1-2.3: New USB device found, idVendor=1209'], []],
    ["a forum's apostrophe", ['usb 1-2: can\u2019t set config #1, error -32'], ['warning log-usb-errors usb']],
    [
      "a host's own over-current",
      ['dwc2 1000000.usb: Overcurrent change detected'],
      ['error log-over-current 1000000.usb'],
    ],
    ['a time-out with no result', ['acme-pcie 2000000.pcie: reset timeout'], ['warning log-probe-failed 2000000.pcie']],
    ['over-current', ['usb usb1-port1: over-current condition'], ['error log-over-current usb']],
    [
      'devices_deferred',
      ['1000000.usb\t', 'sound\tplatform: supplier 0-001a not ready'],
      ['error log-deferred 1000000.usb'],
    ],
    [
      'devices_deferred without its tabs',
      ['# cat devices_deferred', '1000000.usb'],
      ['error log-deferred 1000000.usb'],
    ],
    ['a list of devices that is not that', ['# ls /sys/bus/platform/devices', '1000000.usb'], []],
  ])('reads %s', async (_, lines, expected) => expect(await found(...lines)).toEqual(expected));
});

it('ends the wait of a device that devices_deferred leaves out', async () => {
  const dmesg = { name: 'dmesg', content: '[    1.000000] acme-usb 1000000.usb: failed to get its PHY: -517' };
  const deferred = { name: 'devices_deferred', content: '2000000.pcie\t\n' };
  expect(brief((await readLog([dmesg])).explain())).toEqual(['warning log-deferred 1000000.usb']);
  expect(brief((await readLog([dmesg, deferred])).explain())).toEqual(['error log-deferred 2000000.pcie']);
});
