import { Scope } from '@sdk/core';
import { expect, it } from 'vitest';
import { getMipiPads } from './index.js';
import { BIAS_CLAMP, BIAS_REGULATOR, CAL_STATUS } from './registers.js';
import { bench, MIPI } from './test-support.js';

const camera = (mask) => `camera: camera { compatible = "test,camera"; nvidia,mipi-calibrate = <&mipi ${mask}>; };`;

it.each([
  ['tegra114', 0x180, 0x180],
  ['tegra124', 0x001, 0x001],
  ['tegra132', 0x1e0, 0x060],
  ['tegra210', 0x303, 0x303],
])('on %s calibrates, of the mask %i, the pads that exist, while its bias is held', (chip, mask, expected) => {
  const { device, calibration, mipi } = bench({ chip, nodes: camera(mask) });
  const scope = Scope.attempt((held) => getMipiPads(device('&camera')).calibrate(held));
  expect(calibration.calibratedPads).toBe(expected);
  scope.close();
  expect([calibration.calibratedPads, mipi.clock().value]).toEqual([0, 0]);
});

it.each([
  ['with everything', [BIAS_CLAMP, BIAS_REGULATOR], 72_000, true, 1],
  ['too soon', [BIAS_CLAMP, BIAS_REGULATOR], 71_000, true, 0],
  ['with the clamp powered down', [BIAS_REGULATOR], 1e6, true, 0],
  ['with the regulator powered down', [BIAS_CLAMP], 1e6, true, 0],
  ['while the clock is stopped', [BIAS_CLAMP, BIAS_REGULATOR], 1e6, false, 0],
])('sets or withholds its done bit: %s', (_, powered, ns, clocked, done) => {
  const { sim, mipi } = bench();
  mipi.clock().set(12e6);
  for (const { offset } of powered) sim.bus.write(MIPI + offset, 32, 0);
  sim.bus.write(MIPI, 32, 1);
  if (!clocked) mipi.clock().set(0);
  sim.time.advance(ns);
  mipi.clock().set(12e6);
  expect(CAL_STATUS.decode(sim.bus.read(MIPI + CAL_STATUS.offset, 32))).toEqual({ done, active: 1 - done });
});

it('times out, and lets go of its clock, if the bias is lost on the way', () => {
  const { device, sim, mipi } = bench({ nodes: camera(1) });
  sim.time.after(10_000, () => sim.bus.write(MIPI + BIAS_REGULATOR.offset, 32, 2));
  expect(() => Scope.attempt((scope) => getMipiPads(device('&camera')).calibrate(scope))).toThrow('timed out');
  expect(mipi.clock().value).toBe(0);
});
