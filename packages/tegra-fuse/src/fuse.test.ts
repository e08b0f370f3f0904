import { fixedClockDriver } from '@sdk/clock';
import { Simulator } from '@sdk/sim';
import { bootSnippet } from '@sdk/sim/testing';
import { expect, test } from 'vitest';
import { fuseDriver, readFuse } from './index.js';
import { ChipIdModel, FuseModel } from './model/index.js';

const CHIP_ID = 'misc { compatible = "nvidia,tegra234-misc"; };';
const fuses = (more = '') => `${CHIP_ID}
  fuse@1000 { compatible = "nvidia,tegra234-efuse"; reg = <0x1000 0x1000>; clocks = <&osc>; clock-names = "fuse"; };
  }; / { fuse@1000 { ${more} };`;

function bench(nodes: string) {
  const sim = new Simulator();
  new FuseModel(sim.addBlock({ name: 'fuse', regs: [{ address: 0x1000, size: 0x1000 }] }), {
    'xusb-pad-calibration': 0x8000_1234,
  });
  const seen: (number | undefined)[] = [];
  const reader = {
    name: 'pads',
    compatible: ['test,pads'],
    probe: (device: Parameters<typeof readFuse>[0]) => void seen.push(readFuse(device, 'xusb-pad-calibration')),
  };
  const { device } = bootSnippet(
    `pads { compatible = "test,pads"; };
     osc: osc { compatible = "fixed-clock"; #clock-cells = <0>; clock-frequency = <38400000>; }; ${nodes}`,
    [reader, fuseDriver, fixedClockDriver],
    { sim },
  );
  return { sim, seen, pads: device('/pads') };
}

test('a reader that probes first waits for the fuses, and gets what is burnt', () => {
  const { seen, pads } = bench(fuses());
  expect([pads.status, seen]).toEqual(['bound', [0x8000_1234]]);
});

test('a write burns nothing', () => {
  const { sim } = bench(fuses());
  sim.bus.write(0x11f0, 32, 0xffff_ffff);
  expect(sim.bus.read(0x11f0, 32)).toBe(0x8000_1234);
});

test.each([
  ['disabled', fuses('status = "disabled";'), undefined, undefined],
  ['without a range', fuses('/delete-property/ reg;'), undefined, undefined],
  ['without a clock', fuses('/delete-property/ clocks; /delete-property/ clock-names;'), 'fuses-unreadable', 'clocks'],
  ['with a misnamed clock', fuses('clock-names = "efuse";'), 'fuses-unreadable', 'clock-names'],
  ['with no driver', fuses('compatible = "nvidia,tegra234-fuse";'), 'fuses-unreadable', 'compatible'],
  ['left out', CHIP_ID, 'fuses-unreadable', undefined],
])('a reader waits for ever for fuses that are %s', (_name, nodes, id, property) => {
  const { status, error } = bench(nodes).pads;
  expect([status, error?.finding?.id, error?.finding?.at?.property]).toEqual(['deferred', id, property]);
});

test('an excerpt with neither fuses nor chip ID does without them', () => {
  const { seen, pads } = bench('');
  expect([pads.status, seen]).toEqual(['bound', [undefined]]);
});

test('the chip ID says silicon, and cannot be written', () => {
  const sim = new Simulator();
  const regs = [0x1000, 0x2000].map((address) => ({ address, size: 0x1000 }));
  new ChipIdModel(sim.addBlock({ name: 'misc', regs }), { chip: 0x23, major: 4, minor: 1 });
  sim.bus.write(0x1004, 32, 0);
  expect(sim.bus.read(0x1004, 32)).toBe(0x12347);
});
