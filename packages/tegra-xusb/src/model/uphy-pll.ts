import type { Register } from '@sdk/core';
import { Settling, type Block, type Needs, type RegisterBank } from '@sdk/sim';
import type { PllRegisters } from '../registers/padctl-tegra210.js';

const CALIBRATION_NS = 100_000;
const LOCK_NS = 50_000;

/** The PLL of one of Tegra210's SuperSpeed pads. It calibrates, locks, and measures its terminations, in that order. */
export class UphyPll {
  readonly registers: readonly Register[];
  private readonly unmet: () => string | undefined;
  private readonly calibration: Settling;
  private readonly lock: Settling;
  private readonly termination: Settling;
  /** Both results are kept for as long as the PLL has power. */
  private isCalibrated = false;
  private isTerminated = false;

  constructor(
    block: Block,
    private readonly bank: RegisterBank,
    private readonly layout: PllRegisters,
    needs: Needs,
    onChange: () => void,
  ) {
    const step = (ns: number, record: (done: number) => void) =>
      new Settling(block.sim.time, ns, (done) => (record(Number(done)), onChange()));
    this.registers = Object.values(layout);
    this.unmet = block.unmet(needs);
    this.calibration = step(CALIBRATION_NS, (done) => bank.set(layout.calibration, { done }));
    this.lock = step(LOCK_NS, (locked) => bank.set(layout.control, { locked }));
    this.termination = step(CALIBRATION_NS, (done) => bank.set(layout.termination, { done }));
  }

  get isReady(): boolean {
    return this.lock.ready && this.isTerminated;
  }

  update(isSupplied: boolean): void {
    const { bank, layout } = this;
    const { idle, sleep, enable } = bank.get(layout.control);
    const hasPower =
      isSupplied && idle === 0 && sleep === 0 && bank.get(layout.clocks).reference === 1 && !this.unmet();
    this.isCalibrated = hasPower && (this.isCalibrated || this.calibration.ready);
    this.isTerminated = hasPower && (this.isTerminated || this.termination.ready);

    const { start, clock } = bank.get(layout.termination);
    this.calibration.update(hasPower && bank.get(layout.calibration).start === 1);
    this.lock.update(this.isCalibrated && enable === 1);
    this.termination.update(this.lock.ready && start === 1 && clock === 1);
  }
}
