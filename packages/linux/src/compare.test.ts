import { describe, expect, it } from 'vitest';
import { disagreementsOf } from './compare.js';
import { culpritIn } from './crash.js';
import { lastProbes, withOutput } from './kernel-log.js';
import { booted } from './test-support.js';

const HOST = '/soc/usb@3610000';
const { run, board } = booted();
const report = board.report();
const same = {
  end: 'done',
  devices: report.devices.map(({ path }) => ({ path, status: 'up' })),
  usb: report.usb,
  pci: report.pci,
};
const compare = (changes) => disagreementsOf(run, report, { ...same, ...changes });
const withStatus = (path, verdict) => ({
  devices: same.devices.map((each) => (each.path === path ? { path, ...verdict } : each)),
});

describe('disagreements', () => {
  it('are none for the same verdict, or for an assumed device without a driver', () => {
    expect(compare({})).toEqual([]);
    expect(compare(withStatus('/soc', { status: 'unbound' }))).toEqual([]);
  });

  it('name a controller once, however much it takes down', () => {
    expect(compare({ ...withStatus(HOST, { status: 'failed', errno: 'ENODEV' }), usb: [] })).toEqual([
      { path: HOST, ours: 'up', linux: 'failed with ENODEV' },
    ]);
  });

  it('include a device at another speed, and a missing one', () => {
    const usb = report.usb.map((each) => ({ ...each, speed: each.speed === 'super' ? 'high' : each.speed }));
    expect(compare({ usb })).toEqual([
      { path: HOST, ours: expect.stringContaining('super'), linux: expect.stringContaining('high') },
    ]);
    expect(compare({ pci: [] })).toMatchObject([{ linux: 'finds nothing' }]);
  });

  it('leave out a fan that waits for an assumed PWM only if the kernel has no driver for that', () => {
    const edited = booted(
      '/ { pwm: pwm { compatible = "example,pwm"; #pwm-cells = <2>; }; }; &fan { pwms = <&pwm 0 40000>; };',
    );
    const pathsWith = (status) => {
      const devices = [...withStatus('/fan', { status: 'deferred' }).devices, { path: '/pwm', status }];
      return disagreementsOf(edited.run, edited.board.report(), { ...same, devices }).map(({ path }) => path);
    };
    expect([pathsWith('unbound'), pathsWith('up')]).toEqual([[], ['/fan']]);
  });

  it('include a bus error, unless that device has one here too', () => {
    const answer = { end: 'bus-error', address: 0x361_0004, devices: [], usb: [], pci: [] };
    expect(compare(answer)).toEqual([{ path: HOST, ours: 'up', linux: 'bus error' }]);
    const broken = booted('&gpio { reg = <0 0x2200000 0 0x10000>, <0 0x9210000 0 0x10000>; };');
    const at = (address) => disagreementsOf(broken.run, broken.board.report(), { ...answer, address });
    expect(at(0x921_0000)).toEqual([]);
    expect(at(0x3c0_0000)).toHaveLength(1);
  });
});

it("takes each device's errno from its last probe", () => {
  const log = ['a returned -517', 'b returned 517', 'a returned 19', 'b returned 0', 'c returned 99', 'd returned 300'];
  const probes = lastProbes(log.map((text) => `[    1.000000] probe of ${text} after 5 usecs`));
  expect(Object.fromEntries(probes)).toEqual({ a: 'ENODEV', b: undefined, c: 'EADDRNOTAVAIL', d: '-300' });
});

it("puts a program's output into the log, without the kernel's lines among it", () => {
  const log = ['[    1.000000] before', '[    6.000000] during'];
  expect(withOutput(log, 5, 'hello\r\n[    6.000000] during\r\n')).toEqual([log[0], 'hello', log[1]]);
});

describe('a crash or a hang', () => {
  const ended = (edit, answer) => {
    const { run, board } = booted(edit);
    return disagreementsOf(run, board.report(), { devices: [], usb: [], pci: [], ...answer });
  };
  const stamped = (...lines) => lines.map((text) => `[    1.000000] ${text}`);
  const oops = (...symbols) =>
    stamped(
      'Internal error: Oops: 0000000096000004 [#1] SMP',
      'Call trace:',
      ...symbols.map((name) => ` ${name}+0x1c/0x40`),
    );

  it('is blamed on the devices of the driver that was probing, unless their probe has returned', () => {
    const log = oops('tegra_xusb_padctl_get', 'tegra_xusb_probe', 'platform_probe', 'do_one_initcall');
    expect(culpritIn(log, run)).toEqual({ symbol: 'tegra_xusb_probe', suspects: [HOST] });
    expect(culpritIn([...stamped('probe of 3610000.usb returned 0 after 5 usecs'), ...log], run).suspects).toEqual([]);
    expect(culpritIn(oops('tegra_xusb_padctl_probe', 'platform_probe'), run).suspects).toEqual(['/soc/padctl@3520000']);
  });

  it('agrees only with EFAULT on such a device', () => {
    const edit = `&{${HOST}} { /delete-property/ power-domain-names; };`;
    expect(ended(edit, { end: 'panic', suspects: [HOST] })).toEqual([]);
    expect(ended(edit, { end: 'panic', suspects: ['/soc/padctl@3520000'] })).toHaveLength(1);
    expect(ended(edit, { end: 'panic' })).toHaveLength(1);
    expect(compare({ end: 'panic', suspects: [HOST] })).toEqual([{ path: HOST, ours: 'up', linux: 'panic' }]);
  });

  it('agrees with a storm only on the same line', () => {
    const pcie = run.tree.find(report.pci[0].controller);
    const line = pcie.cells('interrupts')[4];
    const edit = `&{${pcie.path}} { interrupt-names = "msi", "intr"; };`;
    const storm = (spi) => ({ end: 'time-limit', reason: `SPI ${spi} keeps firing, and no handler clears it` });
    expect(ended(edit, storm(line))).toEqual([]);
    expect(ended(edit, storm(line + 1))).toHaveLength(1);
    expect(compare(storm(line))).toHaveLength(1);
  });
});
