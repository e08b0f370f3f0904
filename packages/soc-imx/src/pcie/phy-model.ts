import { RegisterFile, Settling, type Block } from '@sdk/sim';
import { GPR_BITS, PHY_BITS, PLL_DONE, REF_CLOCK_SOURCE } from './registers.js';

const LOCK_NS = 100_000;
const REFERENCE_HZ = 100_000_000;

/** The PCIe PHY of the i.MX8M Mini and Plus. Its clock "ref" is the one inside the chip. */
export class PciePhyModel {
  private readonly registers = new RegisterFile();
  private readonly lock: Settling;
  private readonly unmet: () => string | undefined;
  private board = { hasOscillator: false, cardHasClock: false };

  constructor(
    private readonly block: Block,
    private readonly gpr: RegisterFile,
    private readonly onChange: () => void,
  ) {
    const { resets = [], powerDomains = [] } = block.description;
    const needs = { resets: resets.map(({ name = '' }) => name), powerDomains: [...powerDomains.keys()] };
    const update = () => this.update();
    this.unmet = block.unmet(needs);
    this.lock = new Settling(block.sim.time, LOCK_NS, onChange);
    this.registers.compute(PHY_BITS.pllDone, () => (this.lock.ready ? PLL_DONE : 0)).onWrite(update);
    gpr.watch([GPR_BITS.phyPowerOff, GPR_BITS.phyCommonReleased, GPR_BITS.refClockSource], update);
    block.watch({ ...needs, clocks: ['ref'] }, update);
    block.onStateLost({ powerDomains: needs.powerDomains }, () => this.registers.reset());
    block.map(0, this.registers, { powerDomains: needs.powerDomains });
  }

  /** Says whether an oscillator drives the pad and the slot, or else whether the card needs no clock from the chip. */
  wire(board: { hasOscillator: boolean; cardHasClock: boolean }): void {
    this.board = board;
    this.update();
  }

  /** Why no link can come up on it. */
  whyDead(): string | undefined {
    if (!this.lock.ready) return `its PHY has no lock${this.whyUnlocked() ? `, as ${this.whyUnlocked()}` : ''}`;
    const drives = this.registers.get(PHY_BITS.drivesPad) === 1;
    if (this.board.hasOscillator) {
      if (drives) return "the PHY drives its clock pad against the board's oscillator";
      return this.isOnPad ? undefined : 'the PHY and the card run on different reference clocks';
    }
    const isClocked = this.board.cardHasClock || (drives && this.registers.get(PHY_BITS.padTakesInternalClock) === 1);
    return isClocked ? undefined : 'the card gets no reference clock';
  }

  private get isOnPad(): boolean {
    return this.gpr.get(GPR_BITS.refClockSource) === REF_CLOCK_SOURCE.pad;
  }

  private whyUnlocked(): string | undefined {
    const { gpr } = this;
    if (gpr.get(GPR_BITS.phyPowerOff) || !gpr.get(GPR_BITS.phyCommonReleased)) return 'it is not powered on';
    if (this.isOnPad) return this.unmet() ?? (this.board.hasOscillator ? undefined : 'no clock comes in on its pad');
    const hz = gpr.get(GPR_BITS.refClockSource) === REF_CLOCK_SOURCE.internal ? this.block.clock('ref').value : 0;
    const rate = hz === 0 ? 'is stopped' : `runs at ${hz / 1e6} MHz, not 100`;
    return this.unmet() ?? (hz === REFERENCE_HZ ? undefined : `its internal reference ${rate}`);
  }

  private update(): void {
    this.lock.update(this.whyUnlocked() === undefined);
    this.onChange();
  }
}
