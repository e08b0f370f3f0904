import { Simulator } from '@sdk/sim';
import { bootSnippet } from '@sdk/sim/testing';
import { getInterrupt } from '@sdk/core';
import { expect, test } from 'vitest';
import { tegra186PmcDriver } from './index.js';
import { Tegra186PmcModel } from './model/index.js';

function bench(more = '') {
  const sim = new Simulator();
  const regs = [0x1_0000, 0x2_0000, 0x3_0000].map((address) => ({ address, size: 0x1_0000 }));
  new Tegra186PmcModel(sim.addBlock({ name: 'pmc', regs }), 'tegra194');
  return bootSnippet(
    `pmc: pmc { compatible = "nvidia,tegra194-pmc"; reg = <0x10000 0x10000 0x20000 0x10000 0x30000 0x10000>;
       reg-names = "pmc", "wake", "aotag"; interrupt-controller; #interrupt-cells = <2>; };
     rtc { compatible = "test,rtc"; interrupt-parent = <&pmc>; interrupts = <73 4>; };
     }; / { pmc { ${more} };`,
    [tegra186PmcDriver],
    { sim },
  );
}

test("a wake event stands for its block's SPI", () => {
  expect(getInterrupt(bench().device('/rtc')).line).toBe(10);
});

test("the PMIC's interrupt is inverted only where the tree says so", () => {
  const polarity = (more) => bench(more).sim.bus.read(0x2_04f4, 32);
  expect([polarity(), polarity('nvidia,invert-interrupt;')]).toEqual([0, 1]);
});

test.each(['"pmc", "wake"', '"pmc", "wakeup", "aotag"'])('reg-names = %s is EINVAL, and its users wait', (names) => {
  const { device } = bench(`reg-names = ${names};`);
  expect([device('/pmc').error?.errno, device('/rtc').status]).toEqual(['EINVAL', 'deferred']);
});

test('an I/O pad powers down and up on a command, and not without one', () => {
  const { bus } = bench().sim;
  const after = (command, pads) => (bus.write(0x1_007c, 32, command * 2 ** 30 + pads), bus.read(0x1_0080, 32));
  expect([after(0, 6), after(2, 6), after(1, 2), bus.read(0x1_0078, 32)]).toEqual([0, 6, 4, 0]);
});

test('each wake event keeps its own settings', () => {
  const { bus } = bench().sim;
  bus.write(0x2_0000 + 4 * 95, 32, 0xff);
  expect([94, 95, 96].map((event) => bus.read(0x2_0000 + 4 * event, 32))).toEqual([0, 0b1010, 0]);
});
