import type { IoWindow } from '@sdk/core';
import type { FunctionModel } from '@sdk/pci/model';
import { RegisterBank, type Block, type Signal } from '@sdk/sim';
import { GENERATIONS, type TegraPcieChip, type TegraPcieController } from '../../binding/chip.js';
import { LTSSM } from '../../registers/core.js';
import { CDM_INTERRUPT_ENABLE, CONTROL, CORE_INTERRUPT_ENABLE, DBI_ALIGN, DBI_BASE } from '../../registers/tegra.js';
import { DEBUG, IATU_ALIGN, IATU_BASE, INTERRUPT_ENABLE, INTERRUPT_STATUS, LINK } from '../../registers/tegra.js';
import { CDM_INTERRUPT_STATUS, MODE, MODE_TYPE, PINMUX, SEND_INTX, SEND_MSI, TURN_OFF } from '../../registers/tegra.js';
import { LINK_INTERRUPT_ENABLE, LINK_INTERRUPT_STATUS } from '../../registers/tegra.js';
import type { DwcCoreModel, DwcModelOptions } from '../core.js';
import { DwcEndpointModel } from '../endpoint.js';
import { DwcRootPortModel } from '../root-port.js';

const NVIDIA = 0x10de;
const IATU = { form: 'unrolled', outbound: 8, inbound: 2, align: 0x1_0000, boundary: 2 ** 35 } as const;
/** Where the extended capabilities are. Those for Gen 3 and Gen 4 have an entry for each lane. */
const LAYOUT_BY_WIDTH = {
  1: { gen3: 0x148, gen4: 0x158, substates: 0x190, counters: 0x1a0 },
  4: { gen3: 0x148, gen4: 0x168, substates: 0x1ac, counters: 0x1bc },
  8: { gen3: 0x148, gen4: 0x168, substates: 0x1c0, counters: 0x1d0 },
};
const CAPABILITY_ID = { gen3: 0x19, gen4: 0x26 };
const DBI_SIZE = 0x2000;

const alignDown = (address: number, align: number) => address - (address % align);

export const APPL_NEEDS = { powerDomains: [0], clocks: ['core'], resets: ['apb'] };
export const CORE_NEEDS = { ...APPL_NEEDS, resets: ['apb', 'core'] };

/** What the BPMP has done to a controller's UPHY. */
export interface UphyState {
  readonly isEnabled: Signal;
  /** Whether its PLL has been locked to a clock from outside. */
  readonly followsExternalClock: Signal;
}

/** What a controller needs of the board. */
export interface Sideband {
  /** The rail of the PERST# and CLKREQ# pads. It is taken to be on unless given. */
  readonly rail?: Signal | undefined;
  /** Whether the other end has a reference clock of its own. */
  readonly hasSeparateClocks?: boolean;
  /** Set where the firmware has not given an endpoint its lanes. A root port's slot asks lane by lane. */
  readonly whyNoLanes?: string | undefined;
  /** High while the P2U of an endpoint's first lane is set up. */
  readonly firstLane?: Signal | undefined;
  /** Set where the firmware holds its lanes below Gen 4. */
  readonly bestGen?: number | undefined;
}

/** One controller: the "appl" registers, and behind them the core in whichever mode they select. */
export class TegraPcieModel {
  readonly appl = new RegisterBank();
  private readonly unmet: () => string | undefined;
  private sideband: Sideband = {};
  private rootCore: DwcRootPortModel | undefined;
  private endpointCore: DwcEndpointModel | undefined;

  /** @internal */
  constructor(
    readonly block: Block,
    private readonly chip: TegraPcieChip,
    private readonly controller: TegraPcieController,
    private readonly uphy: UphyState,
  ) {
    this.unmet = block.unmet(CORE_NEEDS);
    const update = () => this.update();
    const onLink = { write: update };
    const onEnable = { write: () => this.updateInterrupts() };
    this.appl
      .add(PINMUX, onLink)
      .add(CONTROL, onLink)
      .add(MODE, onLink)
      .add(DBI_BASE)
      .add(IATU_BASE)
      .add(INTERRUPT_ENABLE, onEnable)
      .add(LINK_INTERRUPT_ENABLE, onEnable)
      .add(LINK_INTERRUPT_STATUS, onEnable)
      .add(CORE_INTERRUPT_ENABLE, onEnable)
      .add(CDM_INTERRUPT_ENABLE, onEnable)
      .add(INTERRUPT_STATUS, { read: () => this.interruptCauses() })
      .add(LINK, { read: () => ({ up: Number(this.core?.isLinkUp ?? false) }) })
      .add(CDM_INTERRUPT_STATUS, { read: () => ({ mismatch: Number(this.rootCore?.cdmMismatch.value ?? false) }) })
      .add(TURN_OFF)
      .add(DEBUG, {
        read: () => ({
          ltssm: LTSSM[this.core?.linkState ?? 'detect'],
          inL2: this.rootCore?.isLinkUp ? this.appl.get(TURN_OFF).send : 0,
        }),
      })
      .add(SEND_MSI, { write: ({ vectors }) => vectors & 1 && this.endpointCore?.messages.send() })
      .add(SEND_INTX, { write: ({ asserted }) => this.endpointCore?.card.functions[0].setIntx(asserted === 1) });

    block.onStateLost({ powerDomains: [0], resets: ['apb'] }, () => this.appl.reset());
    block.onStateLost(CORE_NEEDS, () => [this.rootCore, this.endpointCore].forEach((core) => core?.reset()));
    block.watch(CORE_NEEDS, update);
    uphy.isEnabled.onChange(update);
    uphy.followsExternalClock.onChange(update);
  }

  get rootPort(): DwcRootPortModel {
    if (this.rootCore) return this.rootCore;
    const countersOffset = LAYOUT_BY_WIDTH[this.controller.width].counters;
    const state = () => this.portState();
    const core = new DwcRootPortModel({ ...this.coreOptions(), state, countersOffset, msiVectors: 256 });
    this.addSpeedCapabilities(core.port);
    for (const output of [core.msi, core.intx, core.cdmMismatch]) output.onChange(() => this.updateInterrupts());
    return (this.rootCore = core);
  }

  /** Its `card` can be plugged into a slot of another controller, whose PERST# then reaches `reset-gpios`. */
  get endpoint(): DwcEndpointModel {
    if (this.endpointCore) return this.endpointCore;
    const whyBlocked = () => {
      if (this.unmet() !== undefined || !this.isTrainingAs('endpoint')) return 'the endpoint is not training its link';
      const hasClock = this.uphy.followsExternalClock.value || this.sideband.hasSeparateClocks;
      if (!hasClock) return "the endpoint's PLL is not locked to the host's clock";
      const { whyNoLanes, firstLane } = this.sideband;
      const laneIsOff = firstLane?.value === false;
      return this.whyUphyOff() ?? whyNoLanes ?? (laneIsOff ? "the endpoint's first lane is not set up" : undefined);
    };
    const core = new DwcEndpointModel({ ...this.coreOptions(), whyBlocked });
    this.addSpeedCapabilities(core.card.functions[0]);
    core.card.isLinked.onChange(() => {
      this.appl.set(LINK_INTERRUPT_STATUS, { upOrDown: 1 });
      this.updateInterrupts();
    });
    return (this.endpointCore = core);
  }

  /** @internal */
  wire(sideband: Sideband): void {
    this.sideband = sideband;
    for (const signal of [sideband.rail, sideband.firstLane]) signal?.onChange(() => this.update());
  }

  /** @internal What answers at a CPU address in one of its apertures. */
  decode(address: number): { readonly target: IoWindow; readonly offset: number } | undefined {
    const core = this.unmet() === undefined ? this.core : undefined;
    if (!core) return undefined;
    const inDbi = address - alignDown(this.appl.get(DBI_BASE).value, DBI_ALIGN);
    if (inDbi >= 0 && inDbi < DBI_SIZE) return { target: core.dbi, offset: inDbi };
    const inIatu = address - alignDown(this.appl.get(IATU_BASE).value, IATU_ALIGN);
    if (inIatu >= 0 && inIatu < IATU_ALIGN) return { target: core.iatu.unrolled, offset: inIatu };
    return core.outbound(address);
  }

  /** @internal */
  update(): void {
    this.rootCore?.update();
    this.endpointCore?.update();
    this.updateInterrupts();
  }

  private get core(): DwcCoreModel | undefined {
    const { type } = this.appl.get(MODE);
    if (type === MODE_TYPE.rootPort) return this.rootPort;
    return type === MODE_TYPE.endpoint && this.controller.canBeEndpoint ? this.endpoint : undefined;
  }

  private coreOptions(): DwcModelOptions {
    const { width } = this.controller;
    const { deviceIds, version } = GENERATIONS[this.chip.name];
    return {
      block: this.block,
      vendorId: NVIDIA,
      deviceId: deviceIds[width],
      link: { gen: this.sideband.bestGen ?? 4, width },
      iatu: IATU,
      version,
      startsUnlocked: true,
      hasEvents: true,
      substatesOffset: LAYOUT_BY_WIDTH[width].substates,
    };
  }

  /** Their presets have no effect here, but without the capability Linux would write Gen 4's into the header. */
  private addSpeedCapabilities({ config }: FunctionModel): void {
    const layout = LAYOUT_BY_WIDTH[this.controller.width];
    for (const gen of ['gen3', 'gen4'] as const) config.addCapability(CAPABILITY_ID[gen], layout[gen]);
  }

  private isTrainingAs(mode: keyof typeof MODE_TYPE): boolean {
    return this.appl.get(CONTROL).train === 1 && this.appl.get(MODE).type === MODE_TYPE[mode];
  }

  private whyUphyOff(): string | undefined {
    return this.uphy.isEnabled.value ? undefined : `the BPMP has not enabled the UPHY for C${this.controller.id}`;
  }

  private portState() {
    const { perstReleased, overrideClkreq, clkreq, overrideClockOutput } = this.appl.get(PINMUX);
    const { rail, hasSeparateClocks } = this.sideband;
    const padsAreOff = rail?.value === false;
    const isUnrequested = overrideClkreq ? clkreq : this.block.cutOff('CLKREQ#').value;
    const clockIsOff = (overrideClockOutput || isUnrequested) && !hasSeparateClocks;
    const unmet = this.unmet();
    return {
      isTraining: this.isTrainingAs('rootPort'),
      perstAsserted: !perstReleased || padsAreOff || this.block.cutOff('PERST#').value,
      honoursClkreq: !overrideClkreq,
      whyBlocked:
        (unmet && `the controller cannot run while ${unmet}`) ??
        this.whyUphyOff() ??
        (padsAreOff ? 'PERST# cannot be released, as the rail of vddio-pex-ctl-supply is off' : undefined) ??
        (clockIsOff ? 'the slot gets no reference clock' : undefined),
    };
  }

  private interruptCauses(): { link: number; core: number; cdm: number } {
    const { appl, rootCore } = this;
    return {
      link: appl.get(LINK_INTERRUPT_STATUS).upOrDown & appl.get(LINK_INTERRUPT_ENABLE).upOrDown,
      core: Number(rootCore?.intx.value ?? false) & appl.get(CORE_INTERRUPT_ENABLE).intx,
      cdm: Number(rootCore?.cdmMismatch.value ?? false) & appl.get(CDM_INTERRUPT_ENABLE).mismatch,
    };
  }

  private updateInterrupts(): void {
    const enable = this.appl.get(INTERRUPT_ENABLE);
    const { link, core, cdm } = this.interruptCauses();
    const causes =
      (link & enable.link) | (core & enable.core) | (cdm & enable[GENERATIONS[this.chip.name].cdmInterrupt]);
    const msi = Number(this.rootCore?.msi.value ?? false) & enable.msiReceived;
    this.block.interrupt('intr').set((causes & enable.intrOutput) === 1);
    this.block.interrupt('msi').set((msi & enable.msiOutput) === 1);
  }
}
