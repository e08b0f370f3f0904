import { RegisterBank, type Block } from '@sdk/sim';
import { GATE_COUNT, GATES } from '../registers.js';

const OSCILLATOR_HZ = 24_000_000;

export function buildClocks(block: Block): void {
  const bank = new RegisterBank().add(GATES, {
    write({ open }) {
      for (let id = 0; id < GATE_COUNT; id++) block.clockOutput(id).set(open & (1 << id) ? OSCILLATOR_HZ : 0);
    },
  });
  block.map(0, bank);
}
