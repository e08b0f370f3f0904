import { getClock } from '@sdk/clock';
import { getPwm } from '@sdk/pwm';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { BASE, bench, divided } from './test-support.js';

const on = (periodNs, dutyNs = 0) => ({ enabled: true, periodNs, dutyNs });
const exact = (hz) => hz;
const RUNS = { seed: 17, numRuns: 1000 };

describe.each([
  ['tegra20', 'divided', divided, 5334, 43_695_999],
  ['tegra186', 'divided', divided, 2510, 660_580_763],
  ['tegra194', 'divided', divided, 628, 660_580_763],
  ['tegra194', 'exact', exact, 628, 2_097_407_999_999_999],
])('%s on a %s clock', (chip, _, round, shortest, longest) => {
  const periods = fc.oneof(fc.integer({ min: shortest, max: 100_000 }), fc.integer({ min: shortest, max: longest }));
  const states = periods.chain((period) => fc.integer({ min: 0, max: period }).map((duty) => on(period, duty)));

  it('rounds down by less than one step, and reports what is on the pad', () => {
    const { pwm, output } = bench(chip, { round });
    const property = fc.property(states, (state) => {
      pwm.apply(state);
      const got = pwm.getState();
      const { periodNs, highNs } = output.value;
      expect(got.periodNs).toBeLessThanOrEqual(state.periodNs);
      expect(got.dutyNs).toBeLessThanOrEqual(state.dutyNs);
      expect(state.periodNs - periodNs).toBeLessThan((256 * 1e9) / output.block.clock().value);
      expect(Math.min(state.dutyNs, periodNs) - highNs).toBeLessThan(periodNs / 256 + 1e-3);
      expect(Math.abs(got.periodNs - periodNs - 0.5)).toBeLessThan(0.501);
      expect(Math.abs(got.dutyNs - highNs - 0.5)).toBeLessThan(0.501);
    });
    fc.assert(property, RUNS);
  });

  it('changes nothing when given what getState returned', () => {
    const { pwm, output, sim } = bench(chip, { round });
    const property = fc.property(states, fc.boolean(), (state, stopped) => {
      pwm.apply(state);
      if (stopped) pwm.disable();
      const [got, wave] = [pwm.getState(), output.value];
      sim.time.advance(100);
      pwm.apply(got);
      expect(pwm.getState()).toEqual(got);
      expect(output.value).toBe(wave);
    });
    fc.assert(property, RUNS);
  });

  it(`takes ${shortest} to ${longest} ns, and leaves the output alone for any other period`, () => {
    const { pwm, output } = bench(chip, { round });
    for (const period of [longest, shortest]) pwm.apply(on(period, 300));
    const wave = output.value;
    const outside = fc.oneof(fc.integer({ min: 1, max: shortest - 1 }), fc.integer({ min: longest + 1, max: 2 ** 52 }));
    const property = fc.property(outside, (period) => {
      const message = expect.stringContaining(`${shortest} to ${longest} ns`);
      expect(() => pwm.apply(on(period))).toThrow(expect.objectContaining({ errno: 'EINVAL', message }));
      expect(output.value).toBe(wave);
    });
    fc.assert(property, { ...RUNS, numRuns: 200, examples: [[shortest - 1], [longest + 1]] });
  });
});

describe('a channel', () => {
  it('holds its enable, duty and scale in one register, with bit 24 for 100%', () => {
    const { pwm, sim } = bench('tegra20');
    pwm.apply(on(16_000, 4000));
    expect(sim.bus.read(BASE + 0x30, 32)).toBe(0x8040_0002);
    pwm.apply(on(16_000, 16_000));
    expect(sim.bus.read(BASE + 0x30, 32)).toBe(0x8100_0002);
  });

  it('cuts the running period short when it is changed or disabled', () => {
    const { pwm, output, sim } = bench('tegra20');
    pwm.apply(on(16_000, 4000));
    sim.time.advance(5000);
    expect(output.isHigh).toBe(false);
    pwm.apply(on(16_000, 2000));
    expect([output.isHigh, output.value.startNs]).toEqual([true, sim.now()]);
    pwm.disable();
    expect(output.isHigh).toBe(false);
  });

  it('cannot be inverted', () => {
    expect(() => bench('tegra20').pwm.apply({ ...on(8000), inverted: true })).toThrow('cannot be inverted');
  });

  it('is silent without its clock, and forgets its setting in reset', () => {
    const { pwm, output, block } = bench('tegra20');
    pwm.apply(on(8000, 8000));
    block.clock().set(0);
    expect(output.isHigh).toBe(false);
    block.clock().set(48e6);
    expect(output.isHigh).toBe(true);
    block.reset().set(true);
    expect(() => pwm.getState()).toThrow('its reset is asserted');
    block.reset().set(false);
    expect([output.isHigh, pwm.getState().enabled]).toEqual([false, false]);
  });
});

describe('the clock', () => {
  it('of four channels runs while any does, at a rate that nobody may change', () => {
    const { pwm, user, block, output } = bench('tegra20');
    const second = getPwm(user, { index: 1 });
    expect(block.clock().value).toBe(0);
    pwm.apply(on(8000));
    const wave = output.value;
    second.apply(on(1_000_000));
    second.disable();
    expect(() => getClock(user).setRate(24e6)).toThrow(expect.objectContaining({ errno: 'EBUSY' }));
    expect([block.clock().value, output.value]).toEqual([48e6, wave]);
    pwm.disable();
    expect(block.clock().value).toBe(0);
  });

  it.each([
    ['tegra186', 102e6],
    ['tegra194', 408e6],
  ])('of %s is set for each request, and never above %i Hz', (chip, maxHz) => {
    const { pwm, block } = bench(chip, { round: exact });
    expect(getClockRateAfter(pwm, block, 45_334)).toBe(5_646_976);
    expect(getClockRateAfter(pwm, block, Math.ceil(256e9 / maxHz))).toBeLessThanOrEqual(maxHz);
  });

  it('is believed for what it gives, not for what it offers', () => {
    const { pwm, output } = bench('tegra194', { round: exact, give: (hz) => (hz < 408e6 ? 20e6 : hz) });
    pwm.apply(on(45_334));
    expect([pwm.getState().periodNs, output.value.periodNs]).toEqual([38_400, 38_400]);
    expect(() => pwm.apply(on(10_000))).toThrow('its clock gave 20000000 Hz');
    expect(output.value.periodNs).toBe(38_400);
  });
});

function getClockRateAfter(pwm, block, periodNs) {
  pwm.apply(on(periodNs));
  return block.clock().value;
}
