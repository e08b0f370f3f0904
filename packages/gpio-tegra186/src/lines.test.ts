import { getGpio } from '@sdk/gpio';
import { describe, expect, it } from 'vitest';
import { tegraLineNames } from './index.js';
import { denyLine } from './model/index.js';
import { ALIAS, bench, CONTROL, errorOf, SECURITY } from './test-support.js';

const CONTROLLERS = [
  ['nvidia,tegra186-gpio', 6, 140],
  ['nvidia,tegra186-gpio-aon', 1, 47],
  ['nvidia,tegra194-gpio', 48, 169],
  ['nvidia,tegra194-gpio-aon', 4, 30],
  ['nvidia,tegra234-gpio', 48, 164],
  ['nvidia,tegra234-gpio-aon', 4, 32],
];

describe('line names', () => {
  it('convert to and from specifier numbers', () => {
    const names = tegraLineNames('nvidia,tegra234-gpio-aon');
    expect(names.nameOf(19)).toBe('PCC.03');
    expect(['PCC.03', 'PCC.3', 'pcc3', 'GPIO_PCC3', 'GPIO3_PCC.03'].map(names.idOf)).toEqual([19, 19, 19, 19, 19]);
    expect(tegraLineNames(['nvidia,tegra210-gpio', 'nvidia,tegra30-gpio']).idOf('PCC.04')).toBe(228);
  });

  it('know no line past the end of a port, on another controller, or of another maker', () => {
    const names = tegraLineNames('nvidia,tegra234-gpio');
    expect(names.nameOf(9)).toBeUndefined();
    expect(['PB.01', 'PCC.03', 'PA.08', 'PA', ''].map(names.idOf)).toEqual(Array(5).fill(undefined));
    expect(tegraLineNames('ti,tca9539')).toBeUndefined();
  });
});

describe.each(CONTROLLERS)('%s', (compatible, wired, lineCount) => {
  it(`drives each of its ${lineCount} lines on that line's own pad`, () => {
    const { all, idOf } = tegraLineNames(compatible);
    const list = all.map((name) => `&gpio ${idOf(name)} 0`).join(' ');
    const { user, pad } = bench({ compatible, wired, user: `gpios = <${list}>;` });
    expect(all).toHaveLength(lineCount);
    all.forEach((name, index) => {
      const gpio = getGpio(user, { index, initial: 'active' });
      expect(all.filter((each) => pad(each).value)).toEqual([name]);
      gpio.setInput();
    });
  });
});

describe('a line', () => {
  it('is at the offset of its bank, port and pin, through every alias', () => {
    const { user, sim, pad } = bench({ user: 'gpios = <&gpio 18 0>;' });
    const gpio = getGpio(user, { initial: 'active' });
    const outputValueOfPC2 = 0x5250;
    expect(sim.bus.read(CONTROL + outputValueOfPC2, 32)).toBe(1);
    sim.bus.write(ALIAS + outputValueOfPC2, 32, 0);
    expect([gpio.get(), pad('PC.02').value]).toEqual([false, false]);
  });

  it.each([
    ['not enabled', 0b10, 0],
    ['an input', 0b01, 0],
    ['floated', 0b11, 1],
  ])('does not drive its pad while it is %s', (_, config, floated) => {
    const { sim, pad } = bench();
    sim.bus.write(CONTROL + 0x10, 32, 1);
    sim.bus.write(CONTROL + 0x0c, 32, floated);
    sim.bus.write(CONTROL, 32, config);
    expect(pad('PA.00').value).toBeUndefined();
  });

  it('honours polarity both ways, with no glitch on becoming an output', () => {
    const { user, pad } = bench({ user: 'gpios = <&gpio 0 1>;' });
    const levels = [];
    pad('PA.00').onChange((level) => levels.push(level));
    const gpio = getGpio(user, { initial: 'inactive' });
    expect(levels).toEqual([true]);
    gpio.setInput();
    pad('PA.00').pull(false);
    expect(gpio.get()).toBe(true);
  });

  it('ignores pulses shorter than its debounce time, which rounds up to milliseconds', () => {
    const { user, pad, sim } = bench({ user: 'gpios = <&gpio 0 0>;' });
    const gpio = getGpio(user, { initial: 'input' });
    gpio.setDebounce(1001);
    const hold = (level, us) => (pad('PA.00').pull(level), sim.time.advance(us * 1000), gpio.get());
    expect([hold(true, 1999), hold(false, 5000), hold(true, 2000)]).toEqual([false, false, true]);
    expect(errorOf(() => gpio.setDebounce(255_001)).errno).toBe('EINVAL');
  });

  it('has one user, and names both and its label to a second', () => {
    const { user, other } = bench({
      controller: 'gpio-line-names = "", "", "", "", "", "", "", "", "", "HUB_RESET";',
      user: 'gpios = <&gpio 16 0>;',
      other: 'gpios = <&gpio 16 0>;',
    });
    getGpio(user);
    expect(errorOf(() => getGpio(other))).toMatchObject({
      errno: 'EBUSY',
      message: 'other asks for GPIO PC.00 (HUB_RESET) of 100000.gpio, which user holds',
    });
  });

  it('is set and held by a hog', () => {
    const { user, pad } = bench({
      controller: 'led { gpio-hog; gpios = <48 1>; output-high; };',
      user: 'gpios = <&gpio 48 0>;',
    });
    expect(pad('PG.00').value).toBe(false);
    expect(errorOf(() => getGpio(user)).message).toContain('the hog led');
  });

  it('that the firmware denies is refused, stays denied, and faults if touched', () => {
    const { user, sim } = bench({ user: 'gpios = <&gpio 1 0>, <&gpio 2 0>;', firmware: (block) => denyLine(block, 1) });
    sim.bus.write(SECURITY + 0x0c, 32, 0);
    expect(errorOf(() => getGpio(user))).toMatchObject({
      errno: 'EINVAL',
      finding: { id: 'gpio-line-denied', at: { property: 'gpios', cell: 0 } },
    });
    expect(errorOf(() => sim.bus.write(CONTROL + 0x20, 32, 3)).errno).toBe('EFAULT');
    expect(getGpio(user, { index: 1 }).line.name).toBe('PA.02');
  });

  it('is usable if guarded but granted, and not if it belongs to another virtual machine', () => {
    const { user } = bench({
      user: 'gpios = <&gpio 0 0>, <&gpio 1 0>;',
      firmware: ({ sim }) => (sim.bus.write(SECURITY + 4, 32, 0x1800_0202), sim.bus.write(SECURITY + 8, 32, 0)),
    });
    expect(getGpio(user, { initial: 'active' }).get()).toBe(true);
    expect(errorOf(() => getGpio(user, { index: 1 })).finding.id).toBe('gpio-line-denied');
  });
});

describe('a specifier for a line that does not exist', () => {
  it('runs on into the next port, as in Linux, with an error', () => {
    const { user, pad } = bench({ user: 'gpios = <&gpio 10 0>;' });
    getGpio(user, { initial: 'active' });
    expect(pad('PC.01').value).toBe(true);
    expect(user.findings).toMatchObject([{ id: 'gpio-no-such-line', message: expect.stringMatching(/PB.02.*PC.01/) }]);
  });

  it('defers for a port past the last, and is EINVAL past the last line of the last port', () => {
    const user = 'gpios = <&gpio 48 0>, <&gpio 41 0>;';
    const aon = bench({ compatible: 'nvidia,tegra234-gpio-aon', wired: 4, user });
    expect([0, 1].map((index) => errorOf(() => getGpio(aon.user, { index })).errno)).toEqual([
      'EPROBE_DEFER',
      'EINVAL',
    ]);
  });
});

it('warns of line names that are padded to eight a port', () => {
  const idsFor = (count) => {
    const controller = `gpio-line-names = ${Array(count).fill('"net"').join(', ')};`;
    const { gpio } = bench({ compatible: 'nvidia,tegra234-gpio-aon', wired: 4, controller });
    return [...gpio.driver.audit(gpio)].map(({ id }) => id);
  };
  expect([idsFor(32), idsFor(48)]).toEqual([[], ['gpio-line-names-surplus']]);
});
