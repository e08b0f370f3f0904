import type { DtNode, SpecifierList } from '@sdk/dt';

const ACTIVE_LOW = 1;
const LINES_PER_BANK = 256;

/** Reads a GPIO specifier: the flags come last, and the cells before them (a line, or a bank and a line) make the id. */
export function decodeGpio(args: readonly number[]): { id: number; activeLow: boolean } {
  if (args.length < 2) return { id: args[0] ?? 0, activeLow: false };
  return {
    id: args.slice(0, -1).reduce((id, cell) => id * LINES_PER_BANK + cell),
    activeLow: ((args.at(-1) ?? 0) & ACTIVE_LOW) !== 0,
  };
}

/** The property that holds a function's lines: `reset-gpios`, or the older `reset-gpio` where only that is there. */
export function gpioList(node: DtNode | undefined, name: string | undefined): SpecifierList {
  const older = name === undefined ? 'gpio' : `${name}-gpio`;
  const property = node?.has(older) && !node.has(`${older}s`) ? older : `${older}s`;
  return { property, cells: '#gpio-cells', nexus: 'gpio' };
}
