import { RegisterFile, type Block } from '@sdk/sim';
import { COMBO, COMBO_MODE, PIPE_SELECT, REFERENCE_HZ } from '../pcie-registers.js';
import type { ComboPhy } from '../tables/pcie.js';
import { grfOf } from './grf.js';
import type { LaneSource } from './lane-source.js';
import { superSpeedOf } from './superspeed.js';

const NEEDS = { clocks: ['ref'], resets: ['phy'] };

/** One lane, which runs the protocol that its GRF selects once it is locked to its reference clock. */
export class ComboPhyModel implements LaneSource {
  private readonly grf: RegisterFile;
  private readonly unmet: () => string | undefined;

  constructor(
    readonly block: Block,
    { index, usb }: ComboPhy,
  ) {
    this.unmet = block.unmet(NEEDS);
    this.grf = grfOf(block.sim, `pipe-phy${index}-grf`).compute(COMBO.notReady, () => this.whyStopped() !== undefined);
    block.map(0, new RegisterFile(), { clocks: ['apb'] });
    if (!usb) return;
    const superSpeed = superSpeedOf(block.sim, usb.name);
    this.onChange(() => superSpeed.set(this.grf.get(COMBO.mode) === COMBO_MODE.USB3 && !this.whyStopped()));
  }

  whyDead(): string | undefined {
    const isPcie = this.grf.get(COMBO.mode) === COMBO_MODE.PCIE && this.grf.get(COMBO.pipeSelect) === PIPE_SELECT.PCIE;
    return this.whyStopped() ?? (isPcie ? undefined : 'is set to another protocol than PCIe');
  }

  onChange(listener: () => void): void {
    this.grf.onWrite(listener);
    this.block.watch(NEEDS, listener);
  }

  private whyStopped(): string | undefined {
    const why = this.unmet();
    if (why !== undefined) return `cannot run while ${why}`;
    const isLocked = this.block.clock('ref').value === REFERENCE_HZ[this.grf.get(COMBO.reference)];
    return isLocked ? undefined : 'is not set up for the rate of its reference clock';
  }
}
