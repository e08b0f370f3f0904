import type { ChipDescription } from '@sdk/sim';
import * as silicon from './subsystems.js';

/** The Ingenic JZ4740 and JZ4770: the USB port, and its clocks, interrupt and transceiver. */
export const jz4740Chips: readonly ChipDescription[] = (['jz4740', 'jz4770'] as const).map((name) => ({
  name,
  compatible: [`ingenic,${name}`],
  // Read only once the chip is chosen, so that the command's bundle need not load it for other boards.
  get subsystems() {
    return silicon[name];
  },
}));
