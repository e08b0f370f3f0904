import { pins as tegra124 } from './tegra124/pins.js';
import { aonPins as tegra194Aon, pins as tegra194 } from './tegra194/pins.js';
import { pins as tegra210 } from './tegra210/pins.js';
import { aonPins as tegra234Aon, pins as tegra234 } from './tegra234/pins.js';

const TABLES: Readonly<Record<string, string>> = {
  'nvidia,tegra124-pinmux': tegra124,
  'nvidia,tegra210-pinmux': tegra210,
  'nvidia,tegra194-pinmux': tegra194,
  'nvidia,tegra194-pinmux-aon': tegra194Aon,
  'nvidia,tegra234-pinmux': tegra234,
  'nvidia,tegra234-pinmux-aon': tegra234Aon,
};

/** One pin of a controller. Where its register is known, its functions are in the order of their numbers. */
export interface PinRow {
  readonly name: string;
  readonly offset: number | undefined;
  readonly functions: readonly string[];
}

export function pinRows(compatible: readonly string[]): PinRow[] | undefined {
  const table = Object.entries(TABLES).find(([name]) => compatible.includes(name))?.[1];
  return table
    ?.trim()
    .split('\n')
    .map((line) => {
      const [name = '', ...rest] = line.split(' ');
      const offset = rest[0]?.startsWith('0x') ? Number(rest.shift()) : undefined;
      return { name, offset, functions: rest };
    });
}

export function pinFunctions(compatible: readonly string[]): Map<string, string[]> | undefined {
  const rows = pinRows(compatible);
  return rows && new Map(rows.map(({ name, functions }) => [name, [...new Set(functions)].sort()]));
}
