import { RegisterBank, Settling, type Block, type Needs } from '@sdk/sim';
import { PADS_CONTROL, PADS_PLL } from '../registers.js';
import type { PcieVariant } from '../variants.js';
import { BRIDGE } from './afi.js';

const LOCK_NS = 100_000;

/** The analogue end of the links: the block's own pads, or the pad controller's lanes. */
export class Lanes {
  private readonly bank = new RegisterBank();
  private readonly pll: Settling | undefined;
  private readonly unclocked: () => string | undefined;

  constructor(
    private readonly block: Block,
    variant: PcieVariant,
    onChange: () => void,
  ) {
    const { bank } = this;
    const clocks: Needs = { clocks: ['pll_e', ...(variant.hasCmlClock ? ['cml'] : [])] };
    this.unclocked = block.unmet(clocks);
    block.map('pads', bank, BRIDGE);
    const padLanes = new Set(variant.splits.flatMap((split) => split.padLanes?.flat() ?? []));
    for (const lane of padLanes) this.signalOf(lane).onChange(onChange);
    if (typeof variant.phy !== 'object') {
      block.watch(clocks, onChange);
      return;
    }

    const control = PADS_PLL.at(variant.phy.pll);
    const pll = (this.pll = new Settling(block.sim.time, LOCK_NS, onChange));
    const update = () => {
      pll.update(bank.get(control).run === 1 && this.unclocked() === undefined);
      onChange();
    };
    bank
      .add(PADS_CONTROL, { write: update })
      .add(control, { write: update, read: () => ({ locked: Number(pll.ready) }) });
    block.watch(clocks, update);
    block.onStateLost(BRIDGE, () => (bank.reset(), update()));
  }

  /** What stops every lane. */
  whyAllDead(): string | undefined {
    const lack = this.unclocked();
    if (lack !== undefined) return `the lanes have no reference while ${lack}`;
    if (!this.pll) return undefined;
    if (!this.pll.ready) return "the pads' PLL is not locked";
    const { idle, transmit, receive } = this.bank.get(PADS_CONTROL);
    return idle === 0 && transmit === 1 && receive === 1 ? undefined : 'the pads are powered down';
  }

  /** For one of the pad controller's lanes. */
  whyDead(lane: number): string | undefined {
    return this.signalOf(lane).value ? undefined : `the lane pcie-${lane} is not powered, or not muxed to PCIe`;
  }

  private signalOf(lane: number) {
    return this.block.sim.nets.signal(`pcie-${lane}.to-pcie`);
  }
}
