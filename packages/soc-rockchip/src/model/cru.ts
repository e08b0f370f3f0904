import { ClockTableModel } from '@sdk/clock/model';
import { driveResets } from '@sdk/reset/model';
import { RegisterFile, type Block } from '@sdk/sim';
import { clockTableOf, resetTableOf } from '../tables/cru-tables.js';
import type { Cru, Plls } from '../tables/types.js';

/** Each kind's first two registers for a rate, and where its lock bit is. Both kinds divide 24 MHz down to 2 MHz. */
const PLL_KINDS = {
  rk3568: { words: (mhz: number) => [0x1000 | (mhz / 2), 0x1040 | 12], lock: { offset: 0x04, bit: 10 } },
  rk3588: { words: (mhz: number) => [mhz / 2, 12], lock: { offset: 0x18, bit: 15 } },
};

function addPlls(registers: RegisterFile, { kind, mode: [modeOffset, mode], megahertz }: Plls): void {
  const { words, lock } = PLL_KINDS[kind];
  const preset = (offset: number, value: number) => registers.set({ offset, bit: 0, width: 16 }, value);
  preset(modeOffset, mode);
  for (const [key, mhz] of Object.entries(megahertz)) {
    const base = Number(key);
    words(mhz).forEach((word, index) => preset(base + 4 * index, word));
    const isPoweredDown = () => registers.get({ offset: base + 4, bit: 13 }) === 1;
    const multiplier = () => registers.get({ offset: base, bit: 0, width: 12 });
    registers.compute({ offset: base + lock.offset, bit: lock.bit }, () => !isPoweredDown() && multiplier() > 0);
  }
}

/** No reset is asserted at power-on. The gates start as Linux leaves those that nothing uses: closed. */
export function buildCru(block: Block, cru: Cru): void {
  const registers = new RegisterFile({ hasWriteMask: true });
  addPlls(registers, cru.plls);
  new ClockTableModel(block, registers, clockTableOf(cru));
  driveResets(block, registers, resetTableOf(cru));
  block.map(0, registers);
}
