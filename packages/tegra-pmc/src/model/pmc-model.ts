import { RegisterBank, type Block } from '@sdk/sim';
import { CLK_OUT_CNTRL, CNTRL, PWRGATE_STATUS, PWRGATE_TOGGLE, REMOVE_CLAMPING } from '../registers.js';
import { clampBitOf, gatesOf, PMC_VARIANTS, POWER_GATE, type PmcChip } from '../variants.js';

const TOGGLE_NS = 5000;
const { pcie, sata, xusba, xusbb, xusbc } = POWER_GATE;
const OFF_AT_BOOT: readonly number[] = [pcie, sata, xusba, xusbb, xusbc];

/** The PMC's power gates. Power output `POWER_GATE.x` is on while that partition has power and its clamps are off. */
export class PmcModel {
  private readonly bank = new RegisterBank();
  private readonly gates: readonly number[];
  private powered = 0;
  private isToggling = false;

  constructor(
    private readonly block: Block,
    chip: PmcChip,
  ) {
    this.gates = [...gatesOf(PMC_VARIANTS[chip]).values()];
    for (const gate of this.gates.filter((each) => !OFF_AT_BOOT.includes(each))) {
      this.powered |= 1 << gate;
      block.powerOutput(gate).set(true);
    }
    this.bank
      .add(CNTRL)
      .add(CLK_OUT_CNTRL)
      .add(PWRGATE_STATUS, { read: () => ({ gates: this.powered }) })
      .add(REMOVE_CLAMPING, { write: ({ gates }) => this.removeClamps(gates) })
      .add(PWRGATE_TOGGLE, {
        read: () => ({ start: Number(this.isToggling) }),
        write: ({ gate, start }) => start === 1 && this.toggle(gate),
      });
    block.map(0, this.bank);
  }

  /** A command that comes while another runs is lost. */
  private toggle(gate: number): void {
    if (this.isToggling || !this.gates.includes(gate)) return;
    this.isToggling = true;
    this.block.sim.time.after(TOGGLE_NS, () => {
      this.isToggling = false;
      this.powered ^= 1 << gate;
      // A partition is clamped as it goes off, and is still clamped when it comes back.
      this.block.powerOutput(gate).set(false);
    });
  }

  private removeClamps(mask: number): void {
    for (const gate of this.gates) {
      if ((mask >>> clampBitOf(gate)) & (this.powered >>> gate) & 1) this.block.powerOutput(gate).set(true);
    }
  }
}
