import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Simulator } from '@sdk/sim';
import { chips } from '@sdk/soc-imx';
import { expect, it } from 'vitest';
import { linuxTree } from '../support/linux.js';
import { describeWith } from '../support/needs.js';

const source = (path) => readFileSync(join(linuxTree, path), 'utf8');
const blocksOf = ({ subsystems }) => subsystems.flatMap(({ blocks }) => blocks);

describeWith(['linux'], "the i.MX chips' tables", () => {
  it.each([
    ['imx6q', 'arm/boot/dts/nxp/imx'],
    ['imx6dl', 'arm/boot/dts/nxp/imx'],
    ['imx8mm', 'arm64/boot/dts/freescale'],
    ['imx8mp', 'arm64/boot/dts/freescale'],
  ])('connect each GPIO of the %s to its pad in the mode that its pinfunc.h gives', (name, folder) => {
    const chip = chips.find((each) => each.name === name);
    const sim = new Simulator();
    for (const block of blocksOf(chip)) sim.addBlock(block);
    for (const subsystem of chip.subsystems) subsystem.build(sim);
    const write = (block, offset, value) =>
      sim.bus.write(sim.block(block).description.regs[0].address + offset, 32, value);

    const header = source(`arch/${folder}/${name}-pinfunc.h`);
    const macros = [...header.matchAll(/define \w+_GPIO(\d)_IO(\d+)\s+(\w+)\s+\w+\s+\w+\s+(\w+)/g)];
    expect(macros.length).toBeGreaterThan(130);
    for (const [macro, bank, line, mux, mode] of macros) {
      for (const offset of [0, 4]) write(`gpio${bank}`, offset, 2 ** Number(line));
      const levelIn = (value) => (
        write('iomuxc', Number(mux), value),
        sim.block(`gpio${bank}`).pin(Number(line)).value
      );
      expect([levelIn(7), levelIn(Number(mode))], macro).toEqual([undefined, true]);
    }
  });

  it('quote macros that have the values given', () => {
    const headers =
      'clock/imx6qdl-clock clock/imx8mm-clock clock/imx8mp-clock reset/imx8mq-reset reset/imx8mp-reset power/imx8mp-power';
    const text = headers
      .split(' ')
      .map((name) => source(`include/dt-bindings/${name}.h`))
      .join('');
    const wires = chips
      .flatMap(blocksOf)
      .flatMap(({ clocks = [], resets = [], powerDomains = [] }) => [...clocks, ...resets, ...powerDomains])
      .filter(({ symbol }) => symbol?.startsWith('IMX'));
    expect(wires.length).toBeGreaterThan(15);
    for (const { symbol, id } of wires) {
      expect(Number(new RegExp(`define ${symbol}\\s+(\\d+)`).exec(text)?.[1]), symbol).toBe(id);
    }
  });
});
