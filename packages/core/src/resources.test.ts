import { describe, expect, it } from 'vitest';
import {
  bit,
  field,
  getInterrupt,
  gicDriver,
  mapRegisters,
  register,
  registerArray,
  requestInterrupt,
} from './index.js';
import { bareDevice, bootTree, errno } from './test-support.js';

const STATUS = register('STATUS', 4, {
  enable: bit(0),
  changed: bit(1, 'w1c'),
  go: bit(2, 'strobe'),
  top: field(31, 24),
});

describe('registers', () => {
  const open = () => {
    const device = bareDevice({ regs: [{ address: 0x1000n, size: 8 }] });
    return { device, regs: mapRegisters(device), cells: device.kernel.platform.cells };
  };

  it('encodes and decodes fields up to bit 31, and refuses what does not fit', () => {
    expect(STATUS.encode({ top: 0xff, enable: 1 })).toBe(0xff000001);
    expect(STATUS.decode(0x80000002)).toEqual({ enable: 0, changed: 1, go: 0, top: 0x80 });
    expect(register('WORD', 0, { all: field(31, 0) }).decode(0xffffffff)).toEqual({ all: 0xffffffff });
    expect(() => STATUS.encode({ top: 256 })).toThrow('256 does not fit STATUS.top');
    expect(registerArray('PORT', 0x100, 0x10, {})(2)).toMatchObject({ name: 'PORT[2]', offset: 0x120 });
  });

  it('does not write a pending event back when it changes another field', () => {
    const { regs, cells } = open();
    cells.set(0x1004, 0x12000006);
    regs.modify(STATUS, { enable: 1 });
    expect(cells.get(0x1004)).toBe(0x12000001);
  });

  it('times a poll out in platform time, and says what for', () => {
    const { regs, device } = open();
    const poll = () => regs.poll(STATUS, ({ enable }) => enable === 1, { timeoutUs: 20, what: 'the PLL' });
    expect(poll).toThrow('timed out waiting for the PLL');
    expect(device.kernel.platform.now()).toBe(20_000);
  });

  it('faults past the last page of the range', () => {
    expect(() => open().regs.read(STATUS.at(0x1000))).toThrow(errno('EFAULT'));
  });
});

describe('register ranges', () => {
  const two = (second) =>
    `a@1000 { compatible = "x"; reg = <0x1000 0x100>; }; b { compatible = "x"; reg = <${second} 0x100>; };`;

  it('refuses an overlap, naming both, until the owner goes', () => {
    const { kernel, device } = bootTree(two('0x10ff'), { x: mapRegisters });
    expect(device('/b').error).toMatchObject({ errno: 'EBUSY', finding: { id: 'range-conflict' } });
    expect(device('/b').error.finding.related[0].at.node.name).toBe('a@1000');
    kernel.unbind(device('/a@1000'));
    kernel.bind(device('/b'));
    expect(device('/b').status).toBe('bound');
  });

  it('allows ranges that touch', () => {
    expect(bootTree(two('0x1100'), { x: mapRegisters }).device('/b').status).toBe('bound');
  });

  it('refuses an address that its bus does not pass', () => {
    const body =
      'bus { #address-cells = <1>; #size-cells = <1>; ranges = <0 0x1000 0x100>; a { compatible = "x"; reg = <0x200 4>; }; };';
    expect(bootTree(body, { x: mapRegisters }).device('/bus/a').error.finding.id).toBe('address-untranslatable');
  });

  it('blames a bus that has no ranges at all', () => {
    const body = 'bus { #address-cells = <1>; #size-cells = <1>; a { compatible = "x"; reg = <0x200 4>; }; };';
    const { at } = bootTree(body, { x: mapRegisters }).device('/bus/a').error.finding;
    expect([at.node.path, at.property]).toEqual(['/bus', 'ranges']);
  });
});

describe('interrupts', () => {
  function board({ shared = [false, false], trigger = 4, handled = true }) {
    const calls = [];
    const probe = (index) => (device) =>
      requestInterrupt(device, getInterrupt(device), () => (calls.push(device.name), handled), {
        shared: shared[index],
      });
    const booted = bootTree(
      `interrupt-parent = <&gic>;
       a { compatible = "a"; interrupts = <0 7 ${trigger}>; }; b { compatible = "b"; interrupts = <0 7 ${trigger}>; };
       gic: gic { compatible = "arm,gic-400"; interrupt-controller; #interrupt-cells = <3>; };`,
      { gicDriver, a: probe(0), b: probe(1) },
    );
    return { ...booted, calls, handlers: booted.kernel.platform.handlers };
  }

  it('calls every handler of a shared line, and masks it after the last', () => {
    const { kernel, calls, handlers } = board({ shared: [true, true] });
    handlers.get(7)();
    expect(calls).toEqual(['a', 'b']);
    kernel.shutdown();
    expect(handlers.size).toBe(0);
  });

  it.each([[[false, false]], [[true, false]], [[false, true]]])(
    'refuses a second handler when sharing is %j',
    (shared) => {
      expect(board({ shared }).device('/b').error).toMatchObject({
        errno: 'EBUSY',
        finding: { id: 'interrupt-conflict' },
      });
    },
  );

  it('refuses level-low on a GIC, at the consumer', () => {
    const { error } = board({ trigger: 8 }).device('/a');
    expect(error).toMatchObject({ errno: 'EINVAL', finding: { id: 'interrupt-trigger-unsupported' } });
    expect(error.finding.at.node.name).toBe('a');
  });

  it('switches off a line that nobody handles', () => {
    const { device, handlers } = board({ handled: false });
    for (let count = 0; count < 1000; count++) handlers.get(7)?.();
    expect(handlers.has(7)).toBe(false);
    expect(device('/a').findings.map(({ id }) => id)).toEqual(['interrupt-storm']);
  });
});
