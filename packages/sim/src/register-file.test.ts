import { getSyscon, readBits, writeBits } from '@sdk/core';
import { expect, it } from 'vitest';
import { RegisterFile, Simulator } from './index.js';
import { bootSnippet } from './testing.js';

it('keeps bytes, and under a write mask only the bits that it names', () => {
  const file = new RegisterFile({ initial: { 4: 0xff }, hasWriteMask: (offset) => offset === 4 });
  file.write(0, 32, 0x8000_0001);
  file.write(1, 8, 0xab);
  file.write(4, 32, 0);
  writeBits(file, { offset: 4, bit: 4, width: 3, hasWriteMask: true }, 2);
  expect([file.read(0, 32), file.read(2, 16), file.read(4, 32)]).toEqual([0x8000_ab01, 0x8000, 0xaf]);
  file.reset();
  expect([file.read(0, 32), file.read(4, 32)]).toEqual([0, 0xff]);
});

function lookUp(phandle, grf = 'compatible = "x,grf", "syscon"; reg = <0x1000 8>;') {
  const sim = new Simulator();
  const block = sim.addBlock({ name: 'grf', regs: [{ address: 0x1000, size: 0x100 }] });
  block.map(0, new RegisterFile({ initial: () => 1 }));
  const device = bootSnippet(
    `grf: grf { ${grf} }; pmu: pmu { compatible = "syscon"; reg = <0x1080 8>; }; phy: phy { compatible = "phy"; ${phandle} };`,
    [],
    { sim },
  ).device('/phy');
  return { device, get: (more) => getSyscon(device, { property: 'grf', compatible: 'x,grf', ...more }) };
}

it.each([
  ['', undefined, 'ENODEV'],
  ['grf = <&phy>;', undefined, 'EINVAL'],
  ['grf = <&grf>;', 'compatible = "x,grf"; reg = <0x1000 8>;', 'EINVAL'],
  ['grf = <&grf>;', 'compatible = "x,grf", "syscon";', 'ENOMEM'],
])('refuses a syscon for "%s" and %s with %s', (phandle, grf, errno) => {
  const { get } = lookUp(phandle, grf);
  expect(get).toThrow(expect.objectContaining({ errno }));
  expect(get({ optional: true })).toBeUndefined();
});

it('maps the wrong syscon, drops accesses past the end, and reports both', () => {
  const { device, get } = lookUp('grf = <&pmu>;');
  get({ property: undefined });
  expect(device.findings).toEqual([]);
  const { io } = get();
  expect([4, 8].map((offset) => readBits(io, { offset, bit: 0 }))).toEqual([1, 0]);
  expect(device.findings.map(({ id }) => id)).toEqual(['wrong-syscon', 'range-too-short']);
});
