import { RegisterBank, type Block } from '@sdk/sim';
import { BANKS, moduleNumber } from '../registers.js';

/** HP, the bus clock of the USB modules. The rates of the others are not modelled. */
const MODULE_HZ = 130_000_000;

/** The module stop registers. Each module's clock is the output that has its number. */
export function buildCpg(block: Block): void {
  const registers = new RegisterBank();
  for (const [bank, { control, status }] of BANKS.entries()) {
    registers.add(status, { read: () => ({ stopped: registers.get(control).stop }) }).add(control, {
      write: ({ stop }, before) => {
        for (let bit = 0; bit < 32; bit++) {
          if (!(((stop ^ before.stop) >>> bit) & 1)) continue;
          block.clockOutput(moduleNumber(bank, bit)).set((stop >>> bit) & 1 ? 0 : MODULE_HZ);
        }
      },
    });
  }
  block.map(0, registers);
}
