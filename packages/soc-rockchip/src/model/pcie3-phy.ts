import { Net, RegisterFile, type Block, type Carrier } from '@sdk/sim';
import { PCIE3 } from '../pcie-registers.js';
import type { Family } from '../soc.js';
import { laneOwnersOf, type PcieController } from '../tables/pcie.js';
import { grfOf } from './grf.js';
import type { LaneSource } from './lane-source.js';

const NEEDS = { clocks: ['pclk'], resets: ['phy'] };

/** Two or four lanes, which run from a clock generator on the board. */
export class Pcie3PhyModel implements LaneSource {
  private readonly grf: RegisterFile;
  private readonly unmet: () => string | undefined;
  private readonly hasReference = new Net('PCIe 3 reference clock', true);

  constructor(
    readonly block: Block,
    private readonly family: Family,
  ) {
    this.unmet = block.unmet(NEEDS);
    this.grf = grfOf(block.sim, 'pcie3-phy-grf');
    for (const bits of PCIE3[family].loaded) this.grf.compute(bits, () => this.whyStopped() === undefined);
    block.map(0, new RegisterFile(), { clocks: ['pclk'] });
  }

  /** Boards give the generator's rail as `phy-supply`. Without one, the generator is taken to run. */
  attach(carrier: Carrier): void {
    const node = carrier.nodeOf(this.block);
    const rail = node?.enabled ? carrier.rail(node, 'phy-supply') : undefined;
    this.hasReference.set(rail?.value ?? true);
    rail?.onChange((isOn) => this.hasReference.set(isOn));
  }

  whyDead({ name, laneOwner }: PcieController, position: number): string | undefined {
    const { mode, unclamp } = PCIE3[this.family];
    const why = this.whyStopped() ?? (this.grf.get(unclamp) ? undefined : 'is never started');
    const count = laneOwnersOf(this.family, this.grf.get(mode)).filter((owner) => owner === laneOwner).length;
    if (why !== undefined || position < count) return why;
    return `gives ${name} ${['no lane', 'only one lane'][count] ?? `only ${count} lanes`}`;
  }

  onChange(listener: () => void): void {
    this.grf.onWrite(listener);
    this.block.watch(NEEDS, listener);
    this.hasReference.onChange(listener);
  }

  private whyStopped(): string | undefined {
    const why = this.unmet();
    if (why !== undefined) return `cannot run while ${why}`;
    return this.hasReference.value ? undefined : 'has no reference clock, as the rail of its phy-supply is off';
  }
}
