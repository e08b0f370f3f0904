import type { Service } from '@sdk/core';
import { Net, type Block, type Simulator } from '@sdk/sim';

/** A wave that goes high at `startNs` and at every period from then on. Its times need not be whole. */
export interface PwmWave {
  readonly startNs: number;
  readonly periodNs: number;
  readonly highNs: number;
}

const OUTPUTS: Service<PwmOutput[], Simulator> = { name: 'pwm.outputs', create: () => [] };

/**
 * The pad of one channel of a model. Its value is the wave on it, or undefined while it rests low,
 * so a running PWM costs the simulation nothing.
 */
export class PwmOutput extends Net<PwmWave | undefined> {
  constructor(
    readonly block: Block,
    readonly channel: number,
  ) {
    super(`${block.name}.${channel}`, undefined);
    block.sim.service(OUTPUTS).push(this);
  }

  /** The level on the pad now. */
  get isHigh(): boolean {
    const wave = this.value;
    return wave !== undefined && (this.block.sim.now() - wave.startNs) % wave.periodNs < wave.highNs;
  }
}

/** Every PWM pad of a board. */
export const pwmOutputsOf = (sim: Simulator): readonly PwmOutput[] => sim.service(OUTPUTS);
