import { expect, it } from 'vitest';
import { formatBootReport, formatFinding } from '../index.js';

const finding = {
  id: 'wrong-clock',
  severity: 'error',
  message: 'it is wrong',
  node: '/bus/usb@1',
  property: 'clocks',
  location: { file: 'a.dts', line: 3, column: 13 },
  excerpt: { text: '\t\tclocks = <&car 7>;', length: 4 },
  related: [{ node: '/car', location: null, message: 'the provider' }],
  affects: ['/bus/usb@1', '/bus/hub@2'],
  fix: 'use 8',
};

it('points at the cell, and ends with who suffers and what to do', () => {
  expect(formatFinding(finding).split('\n')).toEqual([
    'error[wrong-clock]: it is wrong',
    '  ┌─ a.dts:3:13',
    '  │   clocks = <&car 7>;',
    '  │             ^^^^ /bus/usb@1',
    '  ├─ /car: the provider',
    '  = affects hub@2',
    '  = advice: use 8',
  ]);
});

it('keeps the caret under its cell on a very long line', () => {
  const text = `x = <${'0x1 '.repeat(500)}HERE ${'0x1 '.repeat(500)}>;`;
  const location = { file: 'a.dts', line: 1, column: text.indexOf('HERE') + 1 };
  const [, , source, caret] = formatFinding({ ...finding, location, excerpt: { text, length: 4 } }).split('\n');
  expect(source.length).toBeLessThan(120);
  expect(source.indexOf('HERE')).toBe(caret.indexOf('^^^^'));
});

it('has escape codes only if asked, and never those of the tree', () => {
  const hostile = { ...finding, message: 'a\u001b[2Jb', excerpt: { text: '\u001b[31m', length: 1 } };
  expect(formatFinding(hostile)).not.toContain('\u001b');
  expect(formatFinding(finding, { color: true })).toContain('\u001b[31m');
});

it('says when a dual-role port needs user space, or has no role', () => {
  const port = { controller: '/usb', port: 'usb2-0' };
  const usbRoles = [
    { ...port, role: 'host', status: 'works', setBy: 'user-space' },
    { ...port, role: 'device', status: 'no-role', setBy: 'sensor', sensor: '/i2c/typec@8' },
  ];
  const empty = { devices: [], findings: [], usb: [], pci: [], pwm: [], unchecked: [] };
  const text = formatBootReport({ schemaVersion: 1, board: { model: null, soc: null }, ...empty, usbRoles });
  expect(text).toMatch(/usb2-0 +as host +a device appears +only once user space sets the role/);
  expect(text).toMatch(/usb2-0 +as device +no role +typec@8 does not come up/);
});

it('fits a screen however many devices are down', () => {
  const devices = Array.from({ length: 300 }, (_, index) => ({
    path: `/d${index}`,
    compatible: [],
    ...(index % 2 ? { status: 'up', driver: 'x' } : { status: 'deferred', waitingFor: '/d1' }),
  }));
  const text = formatBootReport({
    schemaVersion: 1,
    board: { model: null, soc: null },
    devices,
    findings: [finding],
    usb: [],
    pci: [],
    pwm: [],
  });
  expect(text.split('\n').length).toBeLessThan(32);
  expect(text).toContain('Devices: 150 up, 150 deferred');
  expect(text).toMatch(/1 error\.\n$/);
});
