import { RegisterBank, Settling, type Block, type Needs } from '@sdk/sim';
import { MIPI_VARIANTS, type MipiVariant } from '../mipi-variants.js';
import { BIAS_CLAMP, BIAS_DRIVE, BIAS_REGULATOR, CAL_CONTROL, CAL_STATUS, clockLane, dataLanes } from '../registers.js';

const CALIBRATION_NS = 72_000;
const NEEDS: Needs = { clocks: [0] };

/** The calibration block that the block's first `compatible` names. It has one range and one clock. */
export class MipiCalibrationModel {
  private readonly registers = new RegisterBank();
  private readonly variant: MipiVariant;
  private readonly progress: Settling;
  private active = false;
  private calibrated = 0;

  constructor(private readonly block: Block) {
    const variant = MIPI_VARIANTS[block.description.compatible?.[0] ?? ''];
    if (!variant) throw new RangeError(`${block.name} is not described as a Tegra MIPI calibration block`);
    this.variant = variant;
    this.progress = new Settling(block.sim.time, CALIBRATION_NS, (finished) => finished && this.finish());

    const write = () => this.update();
    this.registers
      .add(CAL_CONTROL, { write: ({ start }) => start && this.start() })
      .add(CAL_STATUS, { read: () => ({ active: Number(this.active) }) })
      .add(BIAS_CLAMP, { write })
      .add(BIAS_DRIVE)
      .add(BIAS_REGULATOR, { write });
    for (const { data } of variant.pads) this.registers.add(dataLanes(data));
    for (const clock of new Set(variant.pads.flatMap((pad) => pad.clock ?? []))) this.registers.add(clockLane(clock));
    block.watch(NEEDS, write);
    block.map(0, this.registers, NEEDS);
  }

  /** The mask of the pads that have been calibrated since their bias was last powered. */
  get calibratedPads(): number {
    return this.calibrated;
  }

  private start(): void {
    this.active = true;
    this.progress.update(false);
    this.update();
  }

  private update(): void {
    const { registers } = this;
    const isBiased = !registers.get(BIAS_CLAMP).poweredDown && !registers.get(BIAS_REGULATOR).poweredDown;
    if (!isBiased) this.calibrated = 0;
    this.progress.update(this.active && isBiased && this.block.clock().value > 0);
  }

  private finish(): void {
    const { registers } = this;
    this.variant.pads.forEach(({ data, clock }, index) => {
      const isSelected = registers.get(dataLanes(data)).select && (!clock || registers.get(clockLane(clock)).select);
      if (isSelected) this.calibrated |= 1 << index;
    });
    this.active = false;
    registers.set(CAL_STATUS, { done: 1 });
  }
}
