import { RegisterBank, Settling, type Block } from '@sdk/sim';
import type { PhyLayout, SamsungPhyConfig } from '../config.js';
import { PHY_CONTROL, UPHY1CON, UPHYCLK, UPHYPWR, UPHYRST, USB_CFG } from '../registers.js';

const START_NS = 50_000;
/** Far longer than any driver takes from the power of a PHY to the end of its start. */
const PATIENCE_NS = 10_000_000;

/** The three blocks that have the PHY's registers. */
export interface SamsungPhyBlocks {
  /** With one range, and the clocks `phy` and `ref`. */
  readonly phy: Block;
  /** These two have one range each, of which only the USB registers are modelled. */
  readonly pmu: Block;
  readonly sysreg: Block;
}

interface PhyState {
  readonly layout: PhyLayout;
  readonly started: Settling;
  /** Comes true once the PHY has had power for a long time without running. */
  readonly overdue: Settling;
  /** Whether it has been reset since it got power. */
  wasReset: boolean;
}

/** The PHY block, its isolation and its mode switch. It has no status bit, so a PHY that never runs is a finding. */
export class SamsungUsb2PhyModel {
  private readonly regs = new RegisterBank();
  private readonly pmu = new RegisterBank();
  private readonly sysreg = new RegisterBank();
  private readonly phys: readonly PhyState[];

  constructor(
    private readonly config: SamsungPhyConfig,
    private readonly blocks: SamsungPhyBlocks,
  ) {
    const { time } = blocks.phy.sim;
    const write = () => this.update();
    this.regs.add(UPHYPWR, { write }).add(UPHYCLK, { write }).add(UPHYRST, { write }).add(UPHY1CON);
    for (const offset of new Set(config.phys.flatMap(({ isolation }) => isolation ?? []))) {
      this.pmu.add(PHY_CONTROL.at(offset), { write });
    }
    this.sysreg.add(USB_CFG);
    this.phys = config.phys.map((layout) => ({
      layout,
      wasReset: false,
      started: new Settling(time, START_NS),
      overdue: new Settling(time, PATIENCE_NS, (isOverdue) => isOverdue && this.complain(layout.name)),
    }));
    blocks.phy.watch({ clocks: ['ref'] }, write);
    blocks.phy.map(0, this.regs, { clocks: ['phy'] });
    blocks.pmu.map(0, this.pmu);
    blocks.sysreg.map(0, this.sysreg);
  }

  /** Why a PHY, named as in the configuration, cannot carry its controller's traffic; undefined if it can. */
  whyDead(name: string): string | undefined {
    const phy = this.phyNamed(name);
    const why = this.whyStopped(phy) ?? (phy.started.ready ? undefined : 'it is still starting');
    if (why !== undefined || !this.config.hasModeSwitch) return why;
    const side = this.sysreg.get(USB_CFG).host ? 'host' : 'device';
    return ['host', 'device'].includes(name) && name !== side ? `its pins are switched to the ${side}` : undefined;
  }

  private phyNamed(name: string): PhyState {
    const phy = this.phys.find(({ layout }) => layout.name === name);
    if (!phy) throw new RangeError(`${this.config.compatible} has no PHY named ${name}`);
    return phy;
  }

  private hasPower({ powerBits }: PhyLayout): boolean {
    return (this.regs.get(UPHYPWR).down & powerBits) === 0;
  }

  private whyStopped({ layout, wasReset }: PhyState): string | undefined {
    const { isolation, resetBits, uses = [] } = layout;
    const hz = this.blocks.phy.clock('ref').value;
    if (!this.hasPower(layout)) return 'it is powered down';
    if (isolation !== undefined && !this.pmu.get(PHY_CONTROL.at(isolation)).enable) return 'it is isolated';
    if (this.config.references[hz] !== this.regs.get(UPHYCLK).reference) {
      return `it is not set for its reference clock of ${hz / 1e6} MHz`;
    }
    if (this.regs.get(UPHYRST).held & resetBits) return 'it is held in reset';
    if (!wasReset) return 'it has not been reset since it got power';
    const stopped = uses.find((name) => this.whyStopped(this.phyNamed(name)) !== undefined);
    return stopped && `the ${stopped} PHY, whose circuits it uses, does not run`;
  }

  private update(): void {
    for (const phy of this.phys) {
      const { layout } = phy;
      const isHeld = (this.regs.get(UPHYRST).held & layout.resetBits) === layout.resetBits;
      phy.wasReset = this.hasPower(layout) && (phy.wasReset || isHeld);
    }
    for (const phy of this.phys) {
      const runs = this.whyStopped(phy) === undefined;
      phy.started.update(runs);
      phy.overdue.update(!runs && this.hasPower(phy.layout));
    }
  }

  private complain(name: string): void {
    this.blocks.phy.report({
      id: 'usb-phy-dead',
      severity: 'error',
      message: `the ${name} PHY has power but does not run: ${this.whyDead(name)}`,
      fix: "check this node's compatible, its clocks and the phandle of the power management unit",
      symptom: true,
    });
  }
}
