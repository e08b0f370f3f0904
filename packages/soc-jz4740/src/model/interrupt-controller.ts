import { Net, RegisterBank, type Block, type Signal } from '@sdk/sim';
import { INTC_CLEAR_MASK, INTC_MASK, INTC_PENDING, INTC_SET_MASK, INTC_SOURCE, LINES_PER_BANK } from '../registers.js';

/** Passes a block's interrupt on only while its line is unmasked. */
export class InterruptControllerModel {
  private readonly masks: number[];
  private readonly routes: { readonly line: number; readonly input: Signal; readonly output: Signal }[] = [];

  constructor(block: Block, banks: number) {
    this.masks = new Array<number>(banks).fill(-1);
    const registers = new RegisterBank();
    for (const bank of this.masks.keys()) {
      const mask = () => this.masks[bank] ?? 0;
      const setMask = (value: number) => {
        this.masks[bank] = value;
        this.update();
      };
      registers
        .add(INTC_SOURCE(bank), { read: () => ({ lines: this.raised(bank) >>> 0 }) })
        .add(INTC_MASK(bank), { read: () => ({ lines: mask() >>> 0 }) })
        .add(INTC_PENDING(bank), { read: () => ({ lines: (this.raised(bank) & ~mask()) >>> 0 }) })
        .add(INTC_SET_MASK(bank), { write: ({ lines }) => setMask(mask() | lines) })
        .add(INTC_CLEAR_MASK(bank), { write: ({ lines }) => setMask(mask() & ~lines) });
    }
    block.map(0, registers);
  }

  /** The signal that the model of `source` raises in place of its first interrupt. */
  inputFor(source: Block): Signal {
    const input = new Net(`${source.name}.request`, false);
    this.routes.push({ line: source.description.interrupts?.[0]?.line ?? 0, input, output: source.interrupt() });
    input.onChange(() => this.update());
    return input;
  }

  private raised(bank: number): number {
    const high = this.routes.filter(({ line, input }) => input.value && Math.floor(line / LINES_PER_BANK) === bank);
    return high.reduce((lines, { line }) => lines | (1 << (line % LINES_PER_BANK)), 0);
  }

  private update(): void {
    for (const { line, input, output } of this.routes) {
      const mask = this.masks[Math.floor(line / LINES_PER_BANK)] ?? -1;
      output.set(input.value && ((mask >>> (line % LINES_PER_BANK)) & 1) === 0);
    }
  }
}
