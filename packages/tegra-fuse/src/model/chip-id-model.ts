import { RegisterBank, type Block } from '@sdk/sim';
import { HIDREV } from '../registers.js';

const TEGRA_FAMILY = 7;

/** A chip's number, such as 0x23 for Tegra234, and its revision: A02 is `minor` 2. */
export interface ChipId {
  readonly chip: number;
  readonly major: number;
  readonly minor: number;
}

/** The "misc" block. Its first range has the chip ID; its second has the straps, none of which is set. */
export class ChipIdModel {
  constructor(block: Block, id: ChipId) {
    const registers = new RegisterBank().add(HIDREV);
    registers.set(HIDREV, { family: TEGRA_FAMILY, ...id });
    block.map(0, registers);
    block.map(1, new RegisterBank());
  }
}
