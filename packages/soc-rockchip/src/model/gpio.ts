import { GpioBankModel } from '@sdk/gpio/model';
import { RegisterFile, type Block } from '@sdk/sim';
import type { Family } from '../soc.js';
import { BANK_SIZE, GPIO_BANK, GPIO_FUNCTION, GPIO_VERSION, muxOf } from '../tables/pins.js';
import { grfOf } from './grf.js';

/** A line reaches its pad only while the pin's mux selects GPIO. */
export function buildGpioBank(block: Block, family: Family, bank: number): void {
  const first = bank * BANK_SIZE;
  const grf = grfOf(block.sim, muxOf(family, first).grf);
  const muxBits = (line: number) => muxOf(family, first + line).bits;
  const registers = new RegisterFile({ hasWriteMask: true, initial: { [GPIO_VERSION.offset]: GPIO_VERSION.value } });
  const model = new GpioBankModel(block, registers, GPIO_BANK, (line) => grf.get(muxBits(line)) === GPIO_FUNCTION);

  const [lowest, highest] = [muxBits(0).offset, muxBits(BANK_SIZE - 1).offset];
  grf.onWrite((offset, changed) => changed && offset >= lowest && offset <= highest && model.update());
  block.map(0, registers, { clocks: [0] });
}
