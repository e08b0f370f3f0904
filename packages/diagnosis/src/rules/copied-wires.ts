import { listOf, siteOf, type Finding, type SupplierKind, type SupplierLink } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { isAncestorOrDescendant, isNearer, isOfChip, isSetAgain, type Rule, type Run } from '@sdk/run';

const WIRES: Partial<Record<SupplierKind, { readonly id: string; readonly what: string }>> = {
  clock: { id: 'wrong-clock', what: 'clock' },
  reset: { id: 'reset-conflict', what: 'reset' },
  interrupt: { id: 'interrupt-conflict', what: 'interrupt' },
  iommu: { id: 'iommu-stream-borrowed', what: 'stream ID' },
};

/** The first entry is a block's own, and those after it are often shared. */
const isOwnWire = ({ kind, index, args }: SupplierLink) => index === 0 && args.length > 0 && kind in WIRES;

const keyOf = ({ provider, args }: SupplierLink) => `${provider.phandle} ${args.join()}`;

const ownWiresOf = (node: DtNode, { kernel }: Run) => kernel.topology.linksOf(node).filter(isOwnWire);

/**
 * A block that a board adds or changes, with a wire that the chip's file gives to another. The chip's file is the
 * evidence: where each instance of a block has a wire of its own, one more instance has too.
 */
function* check(run: Run): Iterable<Finding> {
  for (const node of suspectsOn(run)) {
    // The wires of a block that the chip describes are compared with the chip.
    if (run.chipMap.blockOf(node)) continue;
    const copies = ownWiresOf(node, run).flatMap((link) => {
      const wire = WIRES[link.kind];
      const owner = instanceWith(node, link, run) ?? (link.kind === 'iommu' ? streamOwner(node, link, run) : undefined);
      if (!wire || !owner) return [];
      // Chips have pairs that share a wire, so this is a mistake only where the source shows a board to have made it.
      const site = siteOf(node, link);
      return isNearer(site, { node: owner, property: link.property }) && !isOfChip(site)
        ? { ...wire, link, owner }
        : [];
    });
    const [first] = copies;
    if (!first) continue;
    const { id, link, owner } = first;
    const same = copies.filter((copy) => copy.owner === owner);
    const wires = listOf(same.map(({ what }) => what));
    yield {
      id,
      severity: 'warning',
      message: `${node.name} is given the ${wires} of ${owner.name}, in place of its own`,
      at: siteOf(node, link),
      related: [{ at: { node: owner, property: link.property }, message: `${owner.name} has it here` }],
      affects: [node],
      fix: `give ${node.name} its own ${wires}, in ${listOf(same.map((copy) => copy.link.property))}`,
    };
  }
}

/** The enabled blocks that share a wire with another of their kind, or whose `iommus` was overridden. */
function suspectsOn(run: Run): Set<DtNode> {
  const suspects = new Set<DtNode>();
  const holders = new Map<string, DtNode>();
  for (const node of run.consumers) {
    const [kind] = node.compatible;
    if (kind === undefined || !node.has('reg')) continue;
    if (isSetAgain(node, 'iommus')) suspects.add(node);
    for (const link of ownWiresOf(node, run)) {
      const key = `${kind} ${link.property} ${keyOf(link)}`;
      const twin = holders.get(key);
      if (twin) suspects.add(twin).add(node);
      holders.set(key, node);
    }
  }
  return suspects;
}

/** The other instance that has this wire, if there are several and no two of them share theirs. */
function instanceWith(node: DtNode, link: SupplierLink, { kernel }: Run): DtNode | undefined {
  if (node.parent?.u32('#size-cells') === 0) return undefined;
  const kind = node.compatible.join();
  const instances = (node.parent?.children ?? []).filter(
    (other) => other.unitAddress !== node.unitAddress && other.compatible.join() === kind,
  );
  const keys = instances.map((other) => {
    const same = kernel.topology
      .linksOf(other)
      .find(({ property, index }) => property === link.property && index === link.index);
    return same && keyOf(same);
  });
  const areDistinct = keys.length > 1 && !keys.includes(undefined) && new Set(keys).size === keys.length;
  const owner = areDistinct ? instances[keys.indexOf(keyOf(link))] : undefined;
  // One that is disabled may be the same block, at its address for the secure world.
  return owner?.enabled ? owner : undefined;
}

/** The one device that has this stream, unless it does the DMA of `node`. What several have is shared by design. */
function streamOwner(node: DtNode, link: SupplierLink, { kernel: { devices, topology } }: Run): DtNode | undefined {
  if (!isSetAgain(node, link.property)) return undefined;
  const [owner, another] = [...devices].flatMap(({ node: other }) =>
    other?.has('iommus') &&
    other !== node &&
    topology.linksOf(other).some((each) => each.kind === 'iommu' && keyOf(each) === keyOf(link))
      ? other
      : [],
  );
  if (!owner || another || isAncestorOrDescendant(node, owner) || owner.unitAddress === node.unitAddress)
    return undefined;
  return topology.linksOf(node).some(({ provider }) => provider === owner) ? undefined : owner;
}

export const copiedWires: Rule = {
  check,
  findings: {
    'iommu-stream-borrowed': {
      summary: "A device names another's stream ID",
      explanation:
        "Its DMA carries the stream ID that the boot firmware gave it, which no node now claims, so the SMMU blocks it. Where Linux may reprogram the memory controller it works, with both devices in one address space. Use the device's own stream ID.",
    },
  },
};
