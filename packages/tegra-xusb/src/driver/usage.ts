import { isWithin, type Kernel } from '@sdk/core';
import { DtQueryError, specifiersOf, type DtNode, type Specifier } from '@sdk/dt';
import { Layout, type Lane } from '../binding/layout.js';
import { laneNameOf } from '../binding/pin-groups.js';
import { FORKS } from '../binding/vendor.js';
import { HOST_VARIANTS, variantFor, XUDC_VARIANTS } from '../variants.js';
import type { ControllerVariant, PadctlVariant } from '../variants.js';
import { foreignCompatible } from './mistakes/chip.js';

/** An entry of a controller's `phys`, and the lane that it points at. */
export interface PhyEntry extends Specifier {
  readonly lane: Lane | undefined;
  /** Whether its name is one by which the driver finds it. */
  readonly isFetched: boolean;
}

/** The host or the device controller, as a user of lanes. */
export class Controller {
  readonly entries: readonly PhyEntry[] = [];
  /** False where `phys` is malformed, points at no lane, or is read with another chip's names. Each has its finding. */
  readonly isReadable: boolean = false;

  constructor(
    readonly node: DtNode,
    readonly variant: ControllerVariant,
    readonly enabled: boolean,
    layout: Layout,
  ) {
    const names = node.strings('phy-names') ?? [];
    try {
      this.entries = specifiersOf(node, { property: 'phys', cells: '#phy-cells', names: 'phy-names' }).map((entry) => {
        const { provider, name = '', index } = entry;
        const isFetched = variant.phyNames.includes(name) && names.indexOf(name) === index;
        const byNumber = () => layout.lanes.find((lane) => lane.name === laneNameOf(entry.args[0] ?? 0));
        return { ...entry, lane: variant.fork === 'l4t-28' ? byNumber() : layout.laneAt(provider), isFetched };
      });
      this.isReadable =
        !foreignCompatible(node) &&
        this.entries.every(({ lane, provider }) => lane ?? !isWithin(provider, layout.node));
    } catch (error) {
      if (!(error instanceof DtQueryError)) throw error;
    }
  }

  entryFor(lane: Lane): PhyEntry | undefined {
    return this.enabled ? this.entries.find((entry) => entry.lane === lane) : undefined;
  }
}

/** A pad controller's layout, together with the controllers that use its lanes. */
export class Usage extends Layout {
  readonly host: Controller | undefined;
  readonly xudc: Controller | undefined;

  constructor(
    readonly kernel: Kernel,
    node: DtNode,
    variant: PadctlVariant,
  ) {
    super(node, variant);
    const fork = variant.fork && FORKS[variant.fork];
    this.host = this.find(kernel, fork?.hosts ?? HOST_VARIANTS);
    this.xudc = this.find(kernel, fork?.xudcs ?? XUDC_VARIANTS);
  }

  get controllers(): Controller[] {
    return [this.host, this.xudc].filter((controller) => controller !== undefined);
  }

  /** The enabled controllers that have the lane in their `phys`. */
  usersOf(lane: Lane): Controller[] {
    return this.controllers.filter((controller) => controller.entryFor(lane));
  }

  private find(kernel: Kernel, variants: Readonly<Record<string, ControllerVariant>>): Controller | undefined {
    let found: Controller | undefined;
    for (const { node, compatible, status } of kernel.devices) {
      const variant = variantFor(variants, compatible);
      if (node && variant && !found?.enabled) found = new Controller(node, variant, status !== 'disabled', this);
    }
    return found;
  }
}
