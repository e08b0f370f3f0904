import { getClock } from '@sdk/clock';
import { getReset } from '@sdk/reset';
import { Simulator } from '@sdk/sim';
import { bootSnippet } from '@sdk/sim/testing';
import { describe, expect, it } from 'vitest';
import { carDriver } from './index.js';
import { CarModel } from './model/index.js';
import { carVariant } from './variants.js';

const CHIPS = ['tegra20', 'tegra30', 'tegra114', 'tegra124', 'tegra210'];
const BASE = 0x6000_6000;
const refusal = (errno) => expect.objectContaining({ errno });

function bench(chip, { body = '', silicon = chip } = {}) {
  const sim = new Simulator();
  const block = sim.addBlock({ name: 'car', regs: [{ address: BASE, size: 0x1000 }] });
  new CarModel(block, silicon);
  const clocks = [...carVariant(chip).clocks.values()];
  const { device, kernel } = bootSnippet(
    `${body}
     car: car { compatible = "nvidia,${chip}-car"; reg = <${BASE} 0x1000>; #clock-cells = <1>; #reset-cells = <1>; };
     user { compatible = "test,user";
       clocks = ${clocks.map(({ id }) => `<&car ${id}>`)}, <&car 1>, <&car 999>;
       clock-names = ${clocks.map(({ name }) => `"${name}"`)}, "gap", "beyond";
       resets = <&car 17>, <&car 95>, <&car 96>, <&car 192>, <&car 193>; };`,
    [carDriver],
    { sim },
  );
  return {
    sim,
    block,
    kernel,
    clocks,
    clock: (name) => getClock(device('/user'), name),
    reset: (index) => getReset(device('/user'), { index }),
    net: (name) => block.clockOutput(clocks.find((clock) => clock.name === name).id),
    read: (offset) => sim.bus.read(BASE + offset, 32),
    write: (offset, value) => sim.bus.write(BASE + offset, 32, value),
  };
}

describe.each(CHIPS)('%s', (chip) => {
  it('runs every clock at the rate that the driver states, and stops all that it started', () => {
    const { clocks, clock, net, kernel } = bench(chip);
    for (const { name } of clocks) {
      const handle = clock(name);
      handle.enable();
      expect(net(name).value, name).toBeGreaterThan(0);
      expect(net(name).value, name).toBe(handle.rate);
      handle.disable();
    }
    expect(['pll_d', 'usbd', 'pwm'].map((name) => net(name).value)).toEqual([0, 0, 0]);
    kernel.shutdown();
    expect(kernel.countsInUse.size).toBe(0);
  });

  it('gives the PLLs their rates', () => {
    const { clock } = bench(chip);
    const rates = ['pll_p', 'pll_u', chip === 'tegra114' ? 'pll_e_out0' : 'pll_e'].map((name) => clock(name).rate);
    expect(rates).toEqual([chip === 'tegra20' ? 216e6 : 408e6, 480e6, 100e6]);
    expect(clock('pll_u').source.ops.parent().rate).toBe(chip === 'tegra210' ? 38.4e6 : 12e6);
  });

  it('divides the PWM clock in halves', () => {
    const { clock, read } = bench(chip);
    expect(clock('pwm').setRate(48e6)).toBe(48e6);
    expect(read(0x110) & 0xff).toBe(chip === 'tegra20' ? 7 : 15);
    // Tegra20 and Tegra30 round the divisor down, and so the rate up.
    expect(clock('pwm').setRate(50e6)).toBe({ tegra20: 54e6, tegra30: 51e6 }[chip] ?? 48e6);
    expect(clock('pwm').setRate(1)).toBe(chip === 'tegra20' ? 1_680_934 : 3_175_098);
  });

  it('refuses a clock that it lacks, at its entry', () => {
    const { clock } = bench(chip);
    for (const name of ['gap', 'beyond']) {
      expect(() => clock(name)).toThrow(
        expect.objectContaining({ errno: 'ENOENT', finding: expect.objectContaining({ id: 'bad-specifier' }) }),
      );
    }
  });
});

it("lets a vendor's tree name clocks and resets that only its kernel has", () => {
  const { clock, reset } = bench('tegra20', { body: 'nvidia,dtsfilename = "board.dts";' });
  expect(clock('beyond').rate).toBe(0);
  expect(() => reset(4).deassert()).not.toThrow();
});

it('keeps a shared gate open until its last clock stops', () => {
  const { clock, read } = bench('tegra124');
  const [host, falcon] = [clock('xusb_host_src'), clock('xusb_falcon_src')];
  const gate = () => (read(0x364) >>> 15) & 1;
  host.enable();
  falcon.enable();
  host.disable();
  expect(gate()).toBe(1);
  falcon.disable();
  expect(gate()).toBe(0);
});

it('moves a running clock to another parent, but not to one that its mux lacks', () => {
  const { clock, net } = bench('tegra124');
  const source = clock('xusb_ss_src');
  source.enable();
  expect([net('xusb_ss_src').value, net('pll_u').value]).toEqual([120e6, 480e6]);
  source.setParent(clock('clk_m'));
  expect([net('xusb_ss_src').value, net('pll_u').value]).toEqual([3e6, 0]);
  expect(() => source.setParent(clock('pll_d'))).toThrow(refusal('EINVAL'));
});

it('retunes the display PLL through its output, also while it runs', () => {
  const { clock, net } = bench('tegra114');
  clock('pll_d_out0').enable();
  expect(clock('pll_d_out0').setRate(462e6)).toBe(462e6);
  expect(net('pll_d').value).toBe(924e6);
});

it('drives reset lines, and has as many as its banks and special lines', () => {
  const { reset, block } = bench('tegra20');
  const pwm = reset(0);
  const seen = [];
  block.resetOutput(17).onChange((asserted) => seen.push(asserted));
  pwm.deassert();
  pwm.pulse();
  expect(seen).toEqual([false, true, false]);
  expect(block.resetOutput(95).value).toBe(true);
  expect(() => reset(2)).toThrow(refusal('EINVAL'));

  const later = bench('tegra124');
  expect(() => later.reset(3).pulse()).not.toThrow();
  expect(() => later.reset(4)).toThrow(refusal('EINVAL'));
});

describe("a PLL's lock bit", () => {
  // PLL_D of Tegra210: 38.4 MHz × 25 / 1.
  const [ENABLE, DETECT, IDDQ] = [1 << 30, 1 << 18, 1 << 20];
  function lockAfter(us, base, misc) {
    const { sim, read, write } = bench('tegra210');
    write(0xdc, misc);
    write(0xd0, base);
    sim.time.advance(us * 1000);
    return (read(0xd0) >>> 27) & 1;
  }

  it('rises in time', () => expect(lockAfter(300, ENABLE | (25 << 11) | 1, DETECT)).toBe(1));
  it.each([
    ['too soon', 299, ENABLE | (25 << 11) | 1, DETECT],
    ['while it is disabled', 999, (25 << 11) | 1, DETECT],
    ['while it is powered down', 999, ENABLE | (25 << 11) | 1, DETECT | IDDQ],
    ['with no lock detector', 999, ENABLE | (25 << 11) | 1, 0],
    ['with its oscillator out of range', 999, ENABLE | (50 << 11) | 1, DETECT],
    ['with no input divider', 999, ENABLE | (25 << 11), DETECT],
    ['when software writes it', 0, 1 << 27, DETECT],
  ])('stays low %s', (_why, us, base, misc) => expect(lockAfter(us, base, misc)).toBe(0));

  it("times out a driver for another chip's layout, which leaves the PLL off", () => {
    const { clock, read } = bench('tegra124', { silicon: 'tegra210' });
    expect(() => clock('pll_u').enable()).toThrow(refusal('ETIMEDOUT'));
    expect((read(0xc0) >>> 30) & 1).toBe(0);
  });
});
