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

describeWith(['linux'], "the USB blocks' wires", () => {
  it.each(['tegra186', 'tegra194', 'tegra234'])("have the numbers of %s's headers", (name) => {
    const macros = macrosOf(name);
    const wires = tegraChips
      .find((chip) => chip.name === name)
      .subsystems.flatMap(({ blocks }) => blocks.filter((block) => /^(xusb|xudc)/.test(block.name)))
      .flatMap(({ clocks = [], resets = [], powerDomains = [] }) => [...clocks, ...resets, ...powerDomains]);
    expect(wires).toHaveLength(19);
    expect(wires.map(({ symbol, id }) => [symbol, id])).toEqual(
      wires.map(({ symbol }) => [symbol, macros.get(symbol)]),
    );
  });
});
