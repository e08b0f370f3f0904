import { ifReadable, regsOf, type DeviceTree, type DtNode } from '@sdk/dt';
import { componentsOf } from './cycles.js';
import type { Device, DeviceSpec } from './device.js';
import type { MissingSupplier } from './errors.js';
import { prerequisitesOf, type Prerequisite } from './probe-order.js';
import { referencesOf, type References, type SupplierLink } from './supplier-links.js';

/** Which device each node of the tree belongs to, and which devices it must probe after. */
export class Topology {
  private readonly devices = new Map<DtNode, Device>();
  private readonly references = new Map<DtNode, References>();
  private readonly prerequisites = new Map<Device, readonly Prerequisite[]>();
  private components = new Map<Device, number>();

  /** @internal */
  constructor(private readonly ignoresProperty?: (node: DtNode, property: string) => boolean) {}

  /** @internal Makes a device of every node that has a `compatible`, and that `accepts` lets through. */
  populate(tree: DeviceTree, add: (spec: DeviceSpec) => Device, accepts: (node: DtNode) => boolean): void {
    for (const node of tree.nodesByProperty().get('compatible') ?? []) {
      if (!node.parent || node.compatible.length === 0 || !accepts(node)) continue;
      const device = add({ name: nameOf(node), node, compatible: node.compatible, parent: this.ownerOf(node.parent) });
      if (this.disabledAncestorOf(node)) device.status = 'disabled';
      this.devices.set(node, device);
    }
    this.components = componentsOf(this.devices.values(), (device) => {
      if (!device.node || device.status === 'disabled') return [];
      const prerequisites = prerequisitesOf(device.node, this.referencesOf(device.node), this.ignoresProperty).filter(
        ({ supplier }) => !this.disabledAncestorOf(supplier),
      );
      this.prerequisites.set(device, prerequisites);
      // A driver also waits by itself for the entries that Linux does not order it by, so those close cycles too.
      const named = this.linksOf(device.node).flatMap(({ ordersProbe, provider }) =>
        ordersProbe && !this.disabledAncestorOf(provider) ? provider : [],
      );
      const nodes = new Set([...named, ...prerequisites.map(({ supplier }) => supplier)]);
      const suppliers = [...nodes].flatMap((supplier) => this.ownerOf(supplier) ?? []);
      return device.parent ? [device.parent, ...suppliers] : suppliers;
    });
  }

  /** The device of the node, or of its nearest ancestor that has one. */
  ownerOf(node: DtNode): Device | undefined {
    for (let at: DtNode | undefined = node; at; at = at.parent) {
      const device = this.devices.get(at);
      if (device) return device;
    }
    return undefined;
  }

  /** The outermost of the node and its ancestors whose `status` switches it off. */
  disabledAncestorOf(node: DtNode): DtNode | undefined {
    let disabled: DtNode | undefined;
    for (let at = node; at.parent; at = at.parent) if (!at.enabled) disabled = at;
    return disabled;
  }

  referencesOf(node: DtNode): References {
    let references = this.references.get(node);
    if (!references) this.references.set(node, (references = referencesOf(node, this.ignoresProperty)));
    return references;
  }

  linksOf(node: DtNode): readonly SupplierLink[] {
    return this.referencesOf(node).links;
  }

  /** The nodes that Linux holds a device's probe back for. A malformed list names whatever its cells happen to. */
  awaitedBy(device: Device): DtNode[] {
    return (this.prerequisites.get(device) ?? []).map(({ supplier }) => supplier);
  }

  /** Whether each of the two depends on the other, however indirectly. */
  inCycle(one: Device, other: Device): boolean {
    return this.components.has(one) && this.components.get(one) === this.components.get(other);
  }

  /**
   * @internal What holds a probe back before the driver is even called. As in Linux, a supplier that is
   * disabled, has no driver, or is part of a cycle does not: the driver finds out for itself if it needs it.
   */
  blockerOf(device: Device): MissingSupplier | undefined {
    const { node } = device;
    let { parent } = device;
    while (parent?.status === 'unmatched') parent = parent.parent;
    if (parent && parent.status !== 'bound') return { supplier: parent.node ?? parent.name, noun: 'parent' };
    if (!node || this.devices.get(node) !== device || device.driver?.isMissing) return undefined;

    for (const prerequisite of this.prerequisites.get(device) ?? []) {
      const supplier = isNeverDevice(prerequisite.supplier) ? undefined : this.ownerOf(prerequisite.supplier);
      // Linux waits for that node to become a device. What only stands in for a driver may be for no device either.
      const isNoDevice = !supplier && !hasBlankCompatible(prerequisite.supplier);
      if (isNoDevice && device.driver?.compatible && !device.kernel.options.skipsNonDevices) return prerequisite;
      if (!supplier || supplier.status === 'bound' || supplier.status === 'unmatched') continue;
      if (supplier.driver?.isMissing && supplier.status === 'failed') continue;
      if (!this.inCycle(device, supplier)) return prerequisite;
    }
    return undefined;
  }
}

/** They have a `compatible`, but Linux makes no device of them that a probe could wait for. */
const isNeverDevice = (node: DtNode): boolean =>
  (node.path.startsWith('/cpus/') && !node.has('interrupt-controller')) ||
  node.compatible.includes('operating-points-v2');

/** Linux makes a device of such a node, though no driver can match it. */
const hasBlankCompatible = (node: DtNode) => node.has('compatible') && node.compatible.length === 0;

/** The name that Linux logs: `3610000.usb`. */
function nameOf(node: DtNode): string {
  const address = ifReadable(() => regsOf(node))?.[0]?.address;
  return address === undefined ? node.name : `${address.toString(16)}.${node.baseName}`;
}
