import { ClockTableModel } from '@sdk/clock/model';
import type { Simulator } from '@sdk/sim';
import { addRegisterFile } from '../register-files.js';
import { ANATOP, CCM } from '../wires.js';
import { CCM_BASE, PLL3, PLL6, PLL7, table } from './imx6.js';

/** Each anatop register is followed by three aliases, which set, clear and toggle the bits that are written. */
const ALIASES = [
  (_: number, bits: number) => bits,
  (old: number, bits: number) => old | bits,
  (old: number, bits: number) => old & ~bits,
  (old: number, bits: number) => old ^ bits,
];

export function buildImx6Clocks(sim: Simulator): void {
  const registers = addRegisterFile(sim, ANATOP);
  for (const offset of [PLL3, PLL7, PLL6]) {
    // The Ethernet PLL has a power-down bit where the others have a power bit.
    registers.compute({ offset, bit: 31 }, () => registers.get({ offset, bit: 12 }) === Number(offset !== PLL6));
  }
  new ClockTableModel(sim.block(CCM), registers, table);

  sim.block(ANATOP).map(0, {
    read: (offset, width) => registers.read(offset & ~0xc, width),
    write(offset, width, value) {
      const base = offset & ~0xc;
      registers.write(base, width, ALIASES[(offset >> 2) & 3]!(registers.read(base, width), value) >>> 0);
    },
  });
  sim.block(CCM).map(0, {
    read: (offset, width) => registers.read(CCM_BASE + offset, width),
    write: (offset, width, value) => registers.write(CCM_BASE + offset, width, value),
  });
}
