import { listOf, type SupplierLink } from '@sdk/core';
import { cloneTree, type DeviceTree, type DtNode, type ValuePart } from '@sdk/dt';
import { isAssumed, isPlainSwitch, standsAlone, type Run } from '@sdk/run';
import { enabledDevices, isJudged, isOnModelledBlock, isPlainIommu } from '../judged.js';
import { contains, rangesClaimedBy } from './free-resources.js';
import { StandIns, type Reference } from './stand-ins.js';

const IOMMU_PROPERTIES = ['iommus', 'iommu-map', 'iommu-map-mask'];
const NOT_AWAITED = 'post-init-providers';
const TIMER = 'arm,armv8-timer';
const PPI = 1;
const TIMER_PPIS = [13, 14, 11, 10];
const STAND_INS: Partial<Record<SupplierLink['kind'], string>> = {
  regulator: 'a regulator-fixed',
  clock: 'a fixed-clock',
  gpio: 'an arm,pl061 on the same pins',
  interrupt: 'an arm,pl061 that raises no interrupt',
};

/** The tree that a real kernel boots, and what goes with it. */
export interface GuestTree {
  readonly tree: DeviceTree;
  /** How it differs from the tree that the bootloader hands over. */
  readonly changes: string[];
  /** Adds the models of the stand-ins to the board that the guest runs on. */
  attach(guest: Run): void;
  /** Whether an address belongs to a device that is only assumed. */
  isIgnored(address: number): boolean;
}

/** Changes the tree of a run of ours, which has booted, only where a real kernel cannot do without. */
export function guestTreeOf(ours: Run): GuestTree {
  const editor = new Editor(ours);
  editor.addTimer();
  editor.leaveOutTimers();
  editor.leaveOutIommus();
  editor.leaveOutAbsentParts();
  editor.replaceSuppliers();
  editor.skipAccidentalSuppliers();
  editor.keepRailsOn();
  editor.copyHogs();
  const assumed = [...ours.enabledNodes].filter((node) => isAssumed(ours.kernel.topology.ownerOf(node)));
  const ignored = assumed.flatMap(rangesClaimedBy);
  return {
    tree: editor.tree,
    changes: [...editor.changes],
    attach: (guest) => editor.standIns.attach(guest),
    isIgnored: (address) => ignored.some((range) => contains(range, address)),
  };
}

class Editor {
  readonly tree: DeviceTree;
  readonly changes = new Set<string>();
  readonly standIns: StandIns;
  /** The nodes of the devices whose outcome counts. */
  private readonly consumers: DtNode[];
  private readonly replaced = new Set<DtNode>();

  constructor(private readonly ours: Run) {
    this.tree = cloneTree(ours.tree);
    this.standIns = new StandIns(this.tree, ours);
    this.consumers = ours.consumers.filter((node) => {
      const owner = ours.kernel.topology.ownerOf(node);
      return owner && isJudged(owner, ours);
    });
  }

  /** For a tree that is cut down to its buses. */
  addTimer(): void {
    const { root } = this.tree;
    if (root.child('cpus') ?? this.tree.nodes().some(({ compatible }) => compatible.includes(TIMER))) return;
    const interrupts = TIMER_PPIS.map((line) => this.standIns.gicInterrupt(PPI, line));
    const timer = root.addChild('bringup-timer').set('compatible', TIMER).set('interrupts-extended', interrupts.flat());
    this.changes.add(`${timer.path}: the CPU's timer, since the tree describes no CPU`);
  }

  /** Linux starts a chip's own timer before it has a clock to time out by, and may spin on a counter that reads as zero. */
  leaveOutTimers(): void {
    for (const device of enabledDevices(this.ours)) {
      const { node } = device;
      if (node.baseName !== 'timer' || !node.has('reg') || !node.has('clocks') || isJudged(device, this.ours)) continue;
      this.twinOf(node).set('status', 'disabled');
      this.changes.add(`${node.path}: left out, since it would not count; the CPU's timer keeps the time`);
    }
  }

  leaveOutIommus(): void {
    const iommus = [...this.ours.enabledNodes].filter((node) => node.has('#iommu-cells'));
    if (iommus.length === 0) return;
    for (const node of iommus.filter(isPlainIommu)) this.twinOf(node).set('status', 'disabled');
    for (const node of this.tree.nodes()) for (const property of IOMMU_PROPERTIES) node.delete(property);
    const names = listOf(iommus.map(({ path }) => path));
    this.changes.add(`${names}: left out as an IOMMU, with every iommus and iommu-map, so DMA is not translated`);
  }

  /** Without a `compatible` nothing binds, and its users wait for ever, as they do for a part that does not answer. */
  leaveOutAbsentParts(): void {
    for (const { node, error } of enabledDevices(this.ours)) {
      if (error?.finding?.id !== 'wiring-part-absent') continue;
      this.twinOf(node).delete('compatible');
      this.changes.add(`${node.path}: gets no driver, since the wiring file says that it is not fitted`);
    }
  }

  replaceSuppliers(): void {
    for (const node of this.consumers) {
      const links = this.ours.kernel.topology.linksOf(node);
      for (const property of new Set(links.map((link) => link.property))) {
        const entries = links.filter((link) => link.property === property);
        if (entries.some(({ provider }) => this.needsStandIn(provider))) this.replaceIn(node, property, entries);
      }
    }
  }

  /**
   * A malformed list makes Linux wait for the nodes whose phandles its cells happen to be. Where an assumed driver
   * would end that wait, the guest, which may lack the driver, is told not to begin it.
   */
  skipAccidentalSuppliers(): void {
    const { topology } = this.ours.kernel;
    for (const device of enabledDevices(this.ours)) {
      const { node } = device;
      if (!isJudged(device, this.ours) || topology.referencesOf(node).malformed.length === 0) continue;
      const named = topology.linksOf(node).map(({ provider }) => provider);
      const accidental = topology.awaitedBy(device).filter((supplier) => {
        const owner = topology.ownerOf(supplier);
        const isUp = owner?.status === 'bound' && !isJudged(owner, this.ours);
        return isUp && !named.includes(supplier) && supplier !== device.missing?.supplier;
      });
      if (accidental.length === 0) continue;
      const twin = this.twinOf(node);
      twin.set(NOT_AWAITED, [...(twin.cells(NOT_AWAITED) ?? []), ...accidental.map((each) => this.twinOf(each))]);
      this.changes.add(`${node.path}: does not wait for the assumed devices that a malformed list names by accident`);
    }
  }

  /** An assumed device switches its supplies on, which matters where a modelled one or the schematic shares them. */
  keepRailsOn(): void {
    const { topology } = this.ours.kernel;
    const railsOf = (node: DtNode) =>
      topology.linksOf(node).flatMap(({ kind, provider }) => (kind === 'regulator' ? provider : []));
    const withInputs = (rails: DtNode[]) => {
      const chain = new Set(rails);
      for (const rail of chain) if (isPlainSwitch(rail)) for (const input of railsOf(rail)) chain.add(input);
      return [...chain].filter((rail) => !rail.has('regulator-always-on'));
    };
    const shared = withInputs(this.consumers.filter((node) => !isPlainSwitch(node)).flatMap(railsOf));

    for (const device of enabledDevices(this.ours)) {
      if (device.status !== 'bound' || isJudged(device, this.ours)) continue;
      for (const link of topology.linksOf(device.node)) {
        const { kind, provider } = link;
        if (kind !== 'regulator' || !this.ours.enabledNodes.has(provider)) continue;
        if (!withInputs([provider]).some((rail) => this.ours.schematic ?? shared.includes(rail))) continue;
        const [standIn] = (this.needsStandIn(provider) && this.standIn(link, device.node)) || [];
        this.standIns.keepOn(standIn ?? this.twinOf(provider));
        this.changes.add(`${provider.path}: kept on, as the drivers of its assumed users would`);
      }
    }
  }

  copyHogs(): void {
    for (const hog of this.ours.enabledNodes) {
      const controller = hog.parent;
      if (!hog.has('gpio-hog') || !controller || !this.needsStandIn(controller)) continue;
      if (!this.ours.schematic && !this.replaced.has(controller)) continue;
      this.standIns.copyHog(hog, controller);
      this.changes.add(`${hog.path}: copied to the stand-in of ${controller.name}`);
    }
  }

  /** One that is down in our run keeps its node, which no driver serves, so that its users wait in the guest too. */
  private needsStandIn(provider: DtNode): boolean {
    const owner = this.ours.kernel.topology.ownerOf(provider);
    if (!owner?.node || !isAssumed(owner) || owner.status !== 'bound') return false;
    // A binding without a vendor's prefix is Linux's own, and needs no model.
    const isGeneric = standsAlone(owner.node) || !owner.node.compatible.some((name) => name.includes(','));
    return this.ours.enabledNodes.has(provider) && !isGeneric && !isOnModelledBlock(owner.node, this.ours);
  }

  private standIn(link: SupplierLink, consumer: DtNode): Reference | undefined {
    const { provider, kind } = link;
    const device = this.ours.kernel.topology.ownerOf(consumer);
    const reference = device && this.standIns.referenceFor(link, consumer, device);
    if (!reference) return undefined;
    this.replaced.add(provider);
    this.changes.add(`${provider.path}: ${STAND_INS[kind]} stands in for it`);
    return reference;
  }

  private replaceIn(node: DtNode, property: string, links: readonly SupplierLink[]): void {
    const twin = this.twinOf(node);
    if (links[0]?.kind === 'pinctrl') {
      // Linux's driver of a pin controller on the chip only writes, and so does without a model.
      const owners = links.map(({ provider }) => this.ours.kernel.topology.ownerOf(provider)?.node ?? provider);
      if (owners.every((owner) => rangesClaimedBy(owner).length > 0)) return;
      twin.delete(property);
      this.changes.add(`${node.path}: ${property} is left out, since its pin controller is not modelled`);
      return;
    }

    // It is named as a regulator is, but only senses its input, and no generic driver does that.
    const isPowerSupply = links[0]?.provider.compatible.some((name) => name.endsWith('-power-supply'));
    if (isPowerSupply && this.ours.kernel.topology.ownerOf(node)?.status === 'bound') {
      twin.delete(property);
      this.changes.add(`${node.path}: ${property} is left out, since that power supply is not modelled`);
      return;
    }

    if (!links.some(({ kind }) => kind in STAND_INS)) return;
    const cells: ValuePart[] = [];
    let entries = 0;
    for (const link of links) {
      for (; entries++ < link.index;) cells.push(0);
      const own: Reference = [this.twinOf(link.provider), ...link.args];
      cells.push(...((this.needsStandIn(link.provider) && this.standIn(link, node)) || own));
    }
    if (property === 'interrupts') twin.delete(property);
    twin.set(property === 'interrupts' ? 'interrupts-extended' : property, cells);
  }

  private twinOf(node: DtNode): DtNode {
    return this.tree.find(node.path)!;
  }
}
