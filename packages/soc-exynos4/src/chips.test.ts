import { getClock } from '@sdk/clock';
import { Simulator } from '@sdk/sim';
import { bootSnippet } from '@sdk/sim/testing';
import { expect, it } from 'vitest';
import { exynos4Chips } from './index.js';

function clockOf(id: number, nodes = '') {
  const [{ blocks, drivers, build }] = exynos4Chips[0].subsystems;
  const sim = new Simulator();
  for (const block of blocks) sim.addBlock(block);
  build(sim);
  const { device } = bootSnippet(
    `cmu: cmu { compatible = "samsung,exynos4210-clock"; reg = <0x10030000 0x20000>; #clock-cells = <1>; };
    user { compatible = "user"; clocks = <&cmu ${id}>; }; ${nodes}`,
    drivers,
    { sim },
  );
  return { clock: getClock(device('/user')), readPhy: () => sim.bus.read(0x125b_0004, 32) };
}

it('lets the PHY answer only while the gate of the device controller is open', () => {
  const [right, wrong] = [clockOf(305), clockOf(304)];
  expect(right.readPhy).toThrow('stopped');
  for (const { clock } of [right, wrong]) clock.enable();
  expect(right.readPhy()).toBe(0);
  expect(wrong.readPhy).toThrow('stopped');
});

it("takes the rate of the USB crystal from the crystal's node", () => {
  expect(clockOf(2, 'x { compatible = "samsung,clock-xusbxti"; clock-frequency = <12000000>; };').clock.rate).toBe(
    12e6,
  );
  expect(clockOf(2).clock.rate).toBe(0);
});

it('refuses a clock past the last', () => {
  expect(() => clockOf(462)).toThrow('it has no clock 462');
});
