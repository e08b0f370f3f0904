import type { BlockDescription, WireDescription } from '@sdk/sim';
import type { CcuBit, Controller } from './socs/soc.js';

export const wireOf = ({ id, symbol }: CcuBit): WireDescription => ({ provider: 'ccu', id, symbol });

/** Its wires are known by position, and a model finds them by their macros. */
export function blockOf(
  { name, address, line, clocks, resets }: Omit<Controller, 'line'> & { readonly line?: number },
  compatible: readonly string[],
  size: number,
): BlockDescription {
  const labelled = (bit: CcuBit) => ({ ...wireOf(bit), label: bit.symbol });
  return {
    name,
    compatible,
    regs: [{ address, size }],
    interrupts: line === undefined ? [] : [{ line }],
    clocks: clocks.map(labelled),
    resets: resets.map(labelled),
  };
}
