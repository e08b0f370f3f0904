import type { Fields } from '@sdk/core';
import { Net, Settling, type Block, type RegisterBank, type Signal } from '@sdk/sim';
import { BIAS_CFG0, DEBOUNCE_CFG0, HSRX_CFG0, HSRX_CFG1, LEGACY_CTRL, MISC_CFG1, PLL_CFG1 } from '../registers.js';
import { SPARE_CFG0, SUSP_CTRL, ULPI_TIMING_0, ULPI_TIMING_1, ULPI_VIEWPORT } from '../registers.js';
import { XCVR_CFG0, XCVR_CFG1 } from '../registers.js';

const CLOCK_START_NS = 500_000;

/** `legacy-utmi` has no enable bit, but must be taken out of its legacy mode. */
export type PhyKind = 'utmi' | 'legacy-utmi' | 'ulpi';

/** A controller's PHY, whose registers are among the controller's own. */
export class PhyModel {
  /** Whether the board's ULPI transceiver has its clock, and is out of reset. */
  readonly transceiverRuns: Signal = new Net('ULPI transceiver', false);
  private readonly clock: Settling;

  constructor(
    private readonly bank: RegisterBank,
    private readonly block: Block,
    private readonly kind: PhyKind,
    onChange: () => void,
  ) {
    this.clock = new Settling(block.sim.time, CLOCK_START_NS, onChange);
    bank.add(SUSP_CTRL, { read: () => ({ clockValid: Number(this.clock.ready) }) });
    if (kind === 'legacy-utmi') bank.add(LEGACY_CTRL);
    if (kind === 'ulpi') {
      bank.add(ULPI_TIMING_0).add(ULPI_TIMING_1);
      bank.add(ULPI_VIEWPORT, { read: () => (this.clock.ready ? { run: 0, wakeUp: 0 } : {}) });
    } else {
      for (const register of [XCVR_CFG0, XCVR_CFG1, BIAS_CFG0, HSRX_CFG0, HSRX_CFG1]) bank.add<Fields>(register);
      for (const register of [PLL_CFG1, MISC_CFG1, DEBOUNCE_CFG0, SPARE_CFG0]) bank.add<Fields>(register);
    }
    block.watch({ clocks: ['pll_u'] }, onChange);
    this.transceiverRuns.onChange(onChange);
  }

  get hasClock(): boolean {
    return this.clock.ready;
  }

  /** Of the first controller's PHY: whether the bias that every UTMI pad needs is on. */
  get hasBias(): boolean {
    return this.bank.get(BIAS_CFG0).biasDown === 0;
  }

  get isPoweredDown(): boolean {
    if (this.kind === 'ulpi') return false;
    return this.bank.get(XCVR_CFG0).powerDown === 1 || this.bank.get(XCVR_CFG1).receiverDown === 1;
  }

  update(): void {
    this.clock.update(this.block.clock('pll_u').value > 0 && this.isStarted);
  }

  private get isStarted(): boolean {
    const { bank, kind } = this;
    const { utmiReset, utmiEnable, ulpiEnable } = bank.get(SUSP_CTRL);
    if (kind === 'ulpi') return ulpiEnable === 1 && this.transceiverRuns.value;
    return !utmiReset && (kind === 'utmi' ? utmiEnable : bank.get(LEGACY_CTRL).noLegacyMode) === 1;
  }
}
