import { RegisterBank, type Block } from '@sdk/sim';
import { CLKGR, OPCR } from '../registers.js';
import type { ClockGenerator, Gate } from '../variants.js';

/** The USB clocks come from the crystal until a mux is switched, and the PHY needs this rate of it. */
const CRYSTAL_HZ = 12_000_000;

/** The gates of the USB port. Returns the registers, for what else lives among them. */
export function buildClockGenerator(block: Block, { gates }: ClockGenerator): RegisterBank {
  const bank = new RegisterBank();
  const runs = ({ register, bit, runsAt, parent }: Gate): boolean =>
    ((bank.read(register.offset, 32) >>> bit) & 1) === runsAt && (!parent || runs(parent));
  const write = () => {
    for (const gate of gates) block.clockOutput(gate.id).set(runs(gate) ? CRYSTAL_HZ : 0);
  };
  block.map(0, bank.add(CLKGR, { write }).add(OPCR, { write }));
  return bank;
}
