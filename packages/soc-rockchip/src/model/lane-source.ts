import type { Block } from '@sdk/sim';
import type { PcieController } from '../tables/pcie.js';

/** A PHY, as the model of a PCIe controller sees it. */
export interface LaneSource {
  readonly block: Block;
  /** Why it does not carry lane `position` of that controller, as what follows its name. */
  whyDead(controller: PcieController, position: number): string | undefined;
  onChange(listener: () => void): void;
}
