import { gicDriver } from '@sdk/core';
import { getReset } from '@sdk/reset';
import { DmaFault, Simulator } from '@sdk/sim';
import { bootSnippet } from '@sdk/sim/testing';
import { describe, expect, it } from 'vitest';
import { HotResetModel } from './model/index.js';
import { tegraMcDriver } from './tegra.js';

const BASE = 0x7001_9000;
const RAM = 0x8000_0000;
const FRAME = Uint8Array.from({ length: 1024 }, (_, index) => index % 251);

function bench(chip, name, id, moduleLine, more = '') {
  const sim = new Simulator();
  const car = sim.addBlock({ name: 'car' });
  const block = sim.addBlock({ name: 'mc', regs: [{ address: BASE, size: 0x1000 }] });
  const model = new HotResetModel(block, chip, { car, masters: { module: name } });
  const [module, clock] = [car.resetOutput(moduleLine), car.clockOutput(moduleLine)];
  module.set(false);
  clock.set(1e8);
  const { device } = bootSnippet(
    `gic: gic { compatible = "arm,gic-400"; interrupt-controller; #interrupt-cells = <3>; };
     mc: mc { compatible = "nvidia,${chip}-mc${chip === 'tegra20' ? '-gart' : ''}"; reg = <${BASE} 0x1000>;
       interrupts-extended = <&gic 0 77 4>; #reset-cells = <1>; };
     car: car { #reset-cells = <1>; };
     user { compatible = "test,user"; resets = <&mc ${id}>, <&mc 30>; }; ${more}`,
    [gicDriver, tegraMcDriver],
    { sim },
  );
  return {
    sim,
    module,
    clock,
    device,
    findings: block.findings,
    client: model.client(name),
    flush: getReset(device('/user')),
    read: (offset) => sim.bus.read(BASE + offset, 32),
  };
}

describe.each([
  { chip: 'tegra20', name: 'VDE', id: 13, line: 61, asserted: { 0x100: 0x5fff, 0x104: 0x5fff, 0x174: 0 } },
  { chip: 'tegra30', name: '3D2', id: 13, line: 98, asserted: { 0x200: 1 << 13, 0x204: 1 << 13 } },
  { chip: 'tegra114', name: 'VDE', id: 14, line: 61, asserted: { 0x200: 1 << 16, 0x204: 1 << 16 } },
  { chip: 'tegra124', name: 'GPU', id: 23, line: 184, asserted: { 0x200: 0, 0x970: 4, 0x974: 4 } },
  { chip: 'tegra210', name: 'SDMMC3', id: 19, line: 69, asserted: { 0x200: 2 ** 31, 0x204: 2 ** 31, 0x970: 0 } },
])('$name of $chip', ({ chip, name, id, line, asserted }) => {
  it('is reset in the safe order with its data intact', () => {
    const { sim, client, flush, module, findings, read } = bench(chip, name, id, line);
    client.write(RAM, FRAME);
    flush.assert();
    for (const [offset, value] of Object.entries(asserted)) expect(read(Number(offset)), offset).toBe(value);
    expect(flush.status()).toBe(true);
    expect(() => client.write(RAM, FRAME)).toThrow(DmaFault);
    module.set(true);
    module.set(false);
    flush.deassert();
    expect(flush.status()).toBe(false);
    expect(sim.memory.read(RAM, FRAME.length)).toEqual(FRAME);
    expect(findings).toEqual([]);
    expect(() => client.write(RAM, FRAME)).not.toThrow();
  });

  it('corrupts memory when it is reset with no flush', () => {
    const { sim, client, module, findings } = bench(chip, name, id, line);
    client.write(RAM, FRAME);
    sim.time.advance(500);
    module.set(true);
    sim.time.advance(1e6);
    expect(sim.memory.read(RAM, 128)).toEqual(FRAME.slice(0, 128));
    expect([...sim.memory.read(RAM + 128, 128)]).toEqual([...Array(64).fill(0xff), ...Array(64).fill(0)]);
    expect(findings.map((finding) => finding.id)).toEqual(['reset-with-dma-in-flight']);
  });

  it('is EBUSY, however often it is tried, while the module has no clock to finish with', () => {
    const { client, flush, clock } = bench(chip, name, id, line);
    client.write(RAM, FRAME);
    clock.set(0);
    for (const attempt of [1, 2]) {
      expect(() => flush.assert(), `attempt ${attempt}`).toThrow(expect.objectContaining({ errno: 'EBUSY' }));
    }
    clock.set(1e8);
    flush.assert();
    expect(client.outstanding).toBe(0);
  });

  it('has no line past its table', () => {
    const { device } = bench(chip, name, id, line);
    expect(() => getReset(device('/user'), { index: 1 })).toThrow(expect.objectContaining({ errno: 'EINVAL' }));
  });
});

it("holds a modelled block's DMA to the same rules", () => {
  const { sim, module, flush, findings } = bench('tegra124', 'XUSB_HOST', 15, 89);
  const port = sim.dmaPort({ block: 'module' });
  port.write32(RAM, 1);
  flush.assert();
  expect(() => port.read32(RAM)).toThrow(DmaFault);
  module.set(true);
  module.set(false);
  flush.deassert();
  expect([port.read32(RAM), findings.length]).toEqual([1, 0]);

  port.write32(RAM, 2);
  module.set(true);
  expect([port.read32(RAM), findings.length]).toEqual([0xffff_ffff, 1]);
});

it.each([
  ['<&mc 13>, <&car 61>', []],
  ['<&car 60>, <&mc 13>, <&car 61>', []],
  ['<&car 61>, <&mc 13>', [['hot-reset-after-module-reset', 2]]],
])('judges a power gate with the resets %s', (resets, expected) => {
  const { device } = bench('tegra20', 'VDE', 13, 61, `powergates { vdec { resets = ${resets}; }; };`);
  expect([...tegraMcDriver.audit(device('/mc'))].map(({ id, at }) => [id, at.cell])).toEqual(expected);
});
