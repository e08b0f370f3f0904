import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { tegraChips } from '@sdk/soc-tegra';
import { expect, it } from 'vitest';
import { linuxTree } from '../support/linux.js';
import { describeWith } from '../support/needs.js';

function macrosOf(chip: string) {
  const text = ['clock', 'reset', 'power'].flatMap((kind) => {
    const folder = join(linuxTree, 'include/dt-bindings', kind);
    const headers = readdirSync(folder).filter((name) => name.startsWith(`${chip}-`));
    return headers.map((name) => readFileSync(join(folder, name), 'utf8'));
  });
  const definitions = text.join('\n').matchAll(/^#define\s+(\w+)\s+(\d+)U?\b/gm);
  return new Map([...definitions].map(([, name, value]) => [name, Number(value)]));
}

describeWith(['linux'], 'the wires of the USB blocks and of the older PCIe host', () => {
  const counts = { tegra20: 3, tegra30: 4, tegra124: 13, tegra210: 21, tegra186: 26, tegra194: 19, tegra234: 19 };
  it.each(Object.entries(counts))("have the numbers of %s's headers", (name, count) => {
    const macros = macrosOf(name);
    const wires = tegraChips
      .find((chip) => chip.name === name)
      .subsystems.flatMap(({ blocks }) => blocks.filter((block) => /^(xusb|xudc|pcie$)/.test(block.name)))
      .flatMap(({ clocks = [], resets = [], powerDomains = [] }) => [...clocks, ...resets, ...powerDomains])
      .filter(({ symbol }) => symbol);
    expect(wires).toHaveLength(count);
    expect(wires.map(({ symbol, id }) => [symbol, id])).toEqual(
      wires.map(({ symbol }) => [symbol, macros.get(symbol)]),
    );
  });
});
