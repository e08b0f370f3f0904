import type { Fields, IoWindow } from '@sdk/core';
import { RegisterBank, type Block } from '@sdk/sim';
import { DPD_COMMAND, IO_DPD_REQ, IO_DPD_STATUS, PADS_AT_3V3 } from '../registers.js';
import { WAKE_CNTRL, WAKE_CTRL, WAKE_EVENTS, WAKE_MASK, WAKE_ROUTING } from '../registers.js';
import { TEGRA186_VARIANTS, type Tegra186PmcChip } from '../tegra186-variants.js';

/**
 * The PMC from Tegra186 on: the power and voltage of its I/O pads in the block's first range, and the settings of
 * its wake events in the second. Nothing sleeps, so no event ever fires. Any further range reads as zero.
 */
export class Tegra186PmcModel {
  constructor(block: Block, chip: Tegra186PmcChip) {
    const main = new RegisterBank().add(PADS_AT_3V3);
    for (const offset of TEGRA186_VARIANTS[chip].powerDownRequests) {
      const status = IO_DPD_STATUS.at(offset + IO_DPD_STATUS.offset);
      main.add(status).add(IO_DPD_REQ.at(offset), {
        write({ pads, command }) {
          const down = main.get(status).pads;
          if (command === DPD_COMMAND.powerDown) main.set(status, { pads: down | pads });
          if (command === DPD_COMMAND.powerUp) main.set(status, { pads: down & ~pads });
        },
      });
    }
    const ranges = [main, wakeRegisters()];
    block.description.regs?.forEach((_, index) => block.map(index, ranges[index] ?? new RegisterBank()));
  }
}

/** Few of them are ever touched, so each is made on first use. */
function wakeRegisters(): IoWindow {
  const bank = new RegisterBank().add(WAKE_CTRL);
  const made = new Set<number>();
  const at = (offset: number) => {
    for (const [array, length] of [
      [WAKE_CNTRL, WAKE_EVENTS],
      [WAKE_MASK, WAKE_EVENTS],
      [WAKE_ROUTING, WAKE_EVENTS / 32],
    ] as const) {
      const index = (offset - array(0).offset) >> 2;
      if (index < 0 || index >= length || made.has(offset >> 2)) continue;
      made.add(offset >> 2);
      bank.add<Fields>(array(index));
    }
    return bank;
  };
  return {
    read: (offset, width) => at(offset).read(offset, width),
    write: (offset, width, value) => at(offset).write(offset, width, value),
  };
}
