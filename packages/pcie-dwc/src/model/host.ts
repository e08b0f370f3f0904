import type { IoWindow } from '@sdk/core';
import { addPciSlot, type PciSlot, type PciSlotSpec, type PortState } from '@sdk/pci/model';
import { nodeWithSupply } from '@sdk/regulator';
import { Net, type Block, type Carrier, type EntryKey, type Needs } from '@sdk/sim';
import type { DwcController } from '../registers/controller.js';
import { DBI_IATU } from '../registers/core.js';
import { DwcRootPortModel, type DwcRootPortOptions } from './root-port.js';
import { routed } from './routed.js';

/** How a chip has built and wired one root port. */
export interface DwcHostModelOptions extends DwcController, Omit<DwcRootPortOptions, 'block' | 'state'> {
  /** What must run for the DBI and the apertures to answer, and for the link to train. Losing it resets the core. */
  readonly needs?: Needs;
  /** The block's range for the DBI; "dbi" unless given. An unrolled iATU is in it, unless the block has a range "atu". */
  readonly dbi?: EntryKey;
  /** What the glue does with the link: `isTraining` is its LTSSM enable. Call `update` when that changes. */
  readonly state: () => Pick<PortState, 'isTraining'> & Partial<Pick<PortState, 'perstAsserted' | 'whyBlocked'>>;
  /** Called when the core is built, which is on first use. */
  readonly onCore?: (core: DwcRootPortModel) => void;
}

/** How a binding says what is wired to the slot. The wiring file overrides what it gives. */
export interface DwcSlotOptions extends Pick<PciSlotSpec, 'lanes' | 'whyLaneDead'> {
  /** The block's name unless given. */
  readonly name?: string;
  /** The supplies that power the card, without `-supply`. Those that the node lacks are taken to be on. */
  readonly supplies?: readonly string[];
  /** The property that names the line on PERST#, and whether a low level on it resets the card; true unless given. */
  readonly perst?: { readonly property: string; readonly activeLow?: boolean };
}

/** A root port on its block: the DBI, the iATU, the apertures, the interrupts and the slot. */
export class DwcHostModel {
  private built: DwcRootPortModel | undefined;

  constructor(
    readonly block: Block,
    private readonly options: DwcHostModelOptions,
  ) {
    const { needs = {}, dbi = 'dbi', apertures, iatu } = options;
    const hasIatuRange = block.description.regs?.some(({ name }) => name === 'atu') ?? false;
    const inDbi = (offset: number) =>
      iatu.form === 'unrolled' && !hasIatuRange && offset >= DBI_IATU
        ? { target: this.core.iatu.unrolled, offset: offset - DBI_IATU }
        : { target: this.core.dbi, offset };
    block.map(dbi, routed(0, inDbi), needs);
    if (hasIatuRange)
      block.map(
        'atu',
        routed(0, (offset) => ({ target: this.core.iatu.unrolled, offset })),
        needs,
      );
    for (const { address, size } of apertures) {
      const aperture: IoWindow = routed(address, (each) => this.built?.outbound(each));
      block.sim.bus.add(`${block.name} aperture`, address, size, aperture);
    }
    block.onStateLost(needs, () => this.built?.reset());
    block.watch(needs, () => this.update());
  }

  /** A board uses few of a chip's controllers, so it is built on first use. */
  get core(): DwcRootPortModel {
    return (this.built ??= this.build());
  }

  /** Call whenever what `state` or `whyLaneDead` gives may have changed. */
  update(): void {
    this.built?.update();
  }

  /** For the second step of a subsystem's build. Makes no slot unless the tree enables the block's node. */
  addSlot(carrier: Carrier, options: DwcSlotOptions = {}): PciSlot | undefined {
    const { name = this.block.name, supplies = [], perst, ...lanes } = options;
    const node = carrier.nodeOf(this.block);
    if (!node?.enabled) return undefined;
    const pin = perst && carrier.pin(node, perst.property)?.pin;
    return addPciSlot(this.block.sim, {
      ...lanes,
      name,
      node,
      port: this.core.port,
      power: supplies.flatMap((each) => carrier.rail(nodeWithSupply(node, each) ?? node, `${each}-supply`) ?? []),
      perst: pin && { pin, activeLow: perst.activeLow ?? true },
    });
  }

  private build(): DwcRootPortModel {
    const { block, options } = this;
    const unmet = block.unmet(options.needs ?? {});
    const state = () => {
      const [glue, why] = [options.state(), unmet()];
      const whyBlocked = why === undefined ? glue.whyBlocked : `the controller cannot run while ${why}`;
      return { perstAsserted: false, ...glue, whyBlocked };
    };
    const core = new DwcRootPortModel({ ...options, block, state });
    const { interruptLines } = block.sim;
    if (options.msi !== undefined) interruptLines.connect(core.msi, options.msi);
    options.intx?.forEach((line, pin) => {
      const output = new Net(`${block.name}.irq${line}`, false);
      interruptLines.connect(output, line);
      core.intxPins.onChange((pins) => output.set((pins & (1 << pin)) !== 0));
    });
    this.built = core;
    options.onCore?.(core);
    return core;
  }
}
