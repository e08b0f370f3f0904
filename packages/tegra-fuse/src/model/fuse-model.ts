import { RegisterBank, type Block } from '@sdk/sim';
import { FUSES, type FuseName } from '../registers.js';

/** Made up, in the middle of each field's range. Each pad has its own, so that a trace shows which one a driver took. */
const TYPICAL: Readonly<Record<FuseName, number>> = {
  // Squelch level, the high-speed currents of pads 3 to 1, pad 0's termination, and its current.
  'xusb-pad-calibration': (2 << 29) | (0x23 << 23) | (0x22 << 17) | (0x21 << 11) | (8 << 7) | 0x20,
  // The terminations of pads 3 to 1, and the pull-down.
  'xusb-pad-calibration-ext': (6 << 13) | (9 << 9) | (7 << 5) | 0x10,
};

/** The fuses, which cannot be burnt. Their clock runs from boot, and is not looked at. Other words read as zero. */
export class FuseModel {
  constructor(block: Block, burnt: Partial<Record<FuseName, number>> = {}) {
    const registers = new RegisterBank();
    for (const name of Object.keys(FUSES) as FuseName[]) {
      registers.add(FUSES[name]).set(FUSES[name], { value: burnt[name] ?? TYPICAL[name] });
    }
    block.map(0, registers);
  }
}
