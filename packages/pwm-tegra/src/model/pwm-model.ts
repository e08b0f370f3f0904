import { PwmOutput } from '@sdk/pwm/model';
import { RegisterBank, type Block, type Needs } from '@sdk/sim';
import { CSR, STEPS } from '../registers.js';
import { VARIANTS } from '../variants.js';

const NEEDS: Needs = { clocks: [0], resets: [0] };

/** The controller that the block's `compatible` names. The block has one range, one clock and one reset. */
export class TegraPwmModel {
  /** One for each channel. */
  readonly outputs: readonly PwmOutput[];
  private readonly registers = new RegisterBank();

  constructor(private readonly block: Block) {
    const variant = Object.entries(VARIANTS).findLast(([name]) => block.description.compatible?.includes(name))?.[1];
    if (!variant) throw new RangeError(`${block.name} is not described as a Tegra PWM controller`);
    this.outputs = Array.from({ length: variant.channels }, (_, channel) => new PwmOutput(block, channel));
    for (const output of this.outputs) this.registers.add(CSR(output.channel), { write: () => this.restart(output) });
    for (const output of this.outputs) block.cutOff(`PWM ${output.channel}`).onChange(() => this.restart(output));

    block.onStateLost(NEEDS, () => this.registers.reset());
    block.watch(NEEDS, () => this.outputs.forEach((output) => this.restart(output)));
    block.map(0, this.registers, NEEDS);
  }

  /** Nothing is double-buffered: the period under way is dropped, and a new one starts now. */
  private restart(output: PwmOutput): void {
    const { enable, scale, duty } = this.registers.get(CSR(output.channel));
    const hz = this.block.clock().value;
    if (!enable || hz === 0 || this.block.cutOff(`PWM ${output.channel}`).value) return output.set(undefined);
    const lengthOf = (steps: number) => (steps * (scale + 1) * 1e9) / hz;
    output.set({ startNs: this.block.sim.now(), periodNs: lengthOf(STEPS), highNs: lengthOf(Math.min(STEPS, duty)) });
  }
}
