import type { Register } from '@sdk/core';
import { Settling, type Block, type RegisterBank } from '@sdk/sim';
import { BIAS_PAD_CTL0, BIAS_PAD_CTL1, OTG_PAD_CTL0, OTG_PAD_CTL1 } from '../registers/padctl.js';
import type { PadctlVariant } from '../variants.js';

const TRACKING_NS = 40_000;

/** The USB 2 lanes from Tegra210 on, and the bias pad that they share. */
export class Usb2Pad {
  readonly registers: readonly Register[];
  private readonly lanes: readonly (readonly [ReturnType<typeof OTG_PAD_CTL0>, ReturnType<typeof OTG_PAD_CTL1>])[];
  private readonly tracking: Settling;
  /** The result of tracking outlasts its clock. */
  private isCalibrated = false;
  private hasWorked = false;

  constructor(
    private readonly block: Block,
    private readonly bank: RegisterBank,
    { ports, reportsTracking }: PadctlVariant,
    onCalibrated: () => void,
  ) {
    this.lanes = Array.from({ length: ports.usb2 }, (_, index) => [OTG_PAD_CTL0(index), OTG_PAD_CTL1(index)]);
    this.registers = [...this.lanes.flat(), BIAS_PAD_CTL0, BIAS_PAD_CTL1];
    this.tracking = new Settling(block.sim.time, TRACKING_NS, (done) => {
      if (!done) return;
      this.isCalibrated = this.hasWorked = true;
      if (reportsTracking) bank.set(BIAS_PAD_CTL1, { tracked: 1 });
      onCalibrated();
    });
  }

  update(hasPower: boolean): void {
    const { bank, block } = this;
    const isBiased = hasPower && !bank.get(BIAS_PAD_CTL0).powerDown && !bank.get(BIAS_PAD_CTL1).trackingPowerDown;
    if (!isBiased) this.isCalibrated = false;
    this.tracking.update(isBiased && block.clock('trk').value > 0);
  }

  /** Linux powers an idle lane down, all but the receivers that see a device come, and powers it up to reset that. */
  isListening(index: number): boolean {
    return this.hasWorked && this.powerOf(index) === 'receivers';
  }

  whyDead(index: number): string | undefined {
    if (this.powerOf(index) !== 'all') return `the lane usb2-${index} is powered down`;
    if (!this.isCalibrated) return 'the USB 2 bias pad is not calibrated, which takes its power and its clock "trk"';
    return undefined;
  }

  private powerOf(index: number): 'none' | 'receivers' | 'all' {
    const [first = OTG_PAD_CTL0(index), second = OTG_PAD_CTL1(index)] = this.lanes[index] ?? [];
    const { powerDown, impedancePowerDown } = this.bank.get(first);
    if (impedancePowerDown) return 'none';
    return powerDown || this.bank.get(second).driverPowerDown ? 'receivers' : 'all';
  }
}
