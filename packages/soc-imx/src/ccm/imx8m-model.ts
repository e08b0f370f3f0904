import type { ClockTable } from '@sdk/clock';
import { ClockTableModel } from '@sdk/clock/model';
import { RegisterFile, type Simulator } from '@sdk/sim';
import { addRegisterFile } from '../register-files.js';
import { ANATOP, CCM } from '../wires.js';

const LOCKED = 1 << 31;
const RESET_RELEASED = 1 << 9;
/** Bit 11 opens an integer PLL's output, and bit 13 a fractional one's. */
const RUNNING = RESET_RELEASED | (1 << 11) | (1 << 13);
const DIGPROG = 0x800;

/** The main, pre- and post-divider that a bootloader leaves each PLL with, by the offset of its control register. */
const PLLS: Readonly<Record<number, readonly [m: number, p: number, s: number]>> = {
  0x00: [262, 2, 3], // audio 1
  0x14: [361, 3, 3], // audio 2
  0x28: [198, 2, 2], // video
  0x50: [250, 3, 1], // DRAM
  0x64: [200, 3, 1], // GPU
  0x74: [300, 3, 2], // VPU
  0x84: [300, 3, 1], // ARM
  0x94: [200, 3, 1], // system 1: 800 MHz
  0x104: [250, 3, 1], // system 2: 1 GHz
  0x114: [300, 3, 2], // system 3
};

/** The PLLs' registers are for a real kernel, which works its rates out from them. */
export function buildImx8mClocks(sim: Simulator, clocks: ClockTable['clocks'], chipId: number): void {
  const initial = (offset: number) => {
    const dividers = PLLS[offset - 4];
    if (dividers) return (dividers[0] << 12) | (dividers[1] << 4) | dividers[2];
    return offset in PLLS ? RUNNING : offset === DIGPROG ? chipId : 0;
  };
  const anatop = addRegisterFile(sim, ANATOP, { initial }).onRead((offset, value) =>
    offset in PLLS ? (value & ~LOCKED) | (value & RESET_RELEASED ? LOCKED : 0) : value,
  );
  sim.block(ANATOP).map(0, anatop);

  const registers = new RegisterFile();
  new ClockTableModel(sim.block(CCM), registers, { clocks });
  sim.block(CCM).map(0, registers);
}
