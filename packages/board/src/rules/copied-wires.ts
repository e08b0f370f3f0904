import { listOf, siteOf, type Finding, type SupplierLink } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import type { Bench } from '../bench.js';
import { isNearer } from '../causes/locate.js';
import { isOfChip, isSetAgain } from '../causes/origins.js';
import { areKin } from '../tree-queries.js';

/** By the noun of the link. */
const WIRES: Readonly<Record<string, { readonly id: string; readonly what: string }>> = {
  clock: { id: 'wrong-clock', what: 'clock' },
  reset: { id: 'reset-conflict', what: 'reset' },
  interrupt: { id: 'interrupt-conflict', what: 'interrupt' },
  IOMMU: { id: 'iommu-stream-borrowed', what: 'stream ID' },
};

/** The first entry is a block's own, and those after it are often shared. */
const isOwnWire = ({ noun, index, args }: SupplierLink) => index === 0 && args.length > 0 && noun in WIRES;

const keyOf = ({ provider, args }: SupplierLink) => `${provider.phandle} ${args.join()}`;

const ownWiresOf = (node: DtNode, { kernel }: Bench) => kernel.topology.linksOf(node).filter(isOwnWire);

/**
 * A block that a board adds or changes, with a wire that the chip's file gives to another. The chip's file is the
 * evidence: where each instance of a block has a wire of its own, one more instance has too.
 */
export function* copiedWires(bench: Bench): Iterable<Finding> {
  for (const node of suspectsOn(bench)) {
    // The wires of a block that the chip describes are compared with the chip.
    if (bench.chipMap.blockOf(node)) continue;
    const copies = ownWiresOf(node, bench).flatMap((link) => {
      const wire = WIRES[link.noun];
      const owner =
        instanceWith(node, link, bench) ?? (link.noun === 'IOMMU' ? streamOwner(node, link, bench) : undefined);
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
function suspectsOn(bench: Bench): Set<DtNode> {
  const suspects = new Set<DtNode>();
  const holders = new Map<string, DtNode>();
  for (const node of bench.consumers) {
    const [kind] = node.compatible;
    if (kind === undefined || !node.has('reg')) continue;
    if (isSetAgain(node, 'iommus')) suspects.add(node);
    for (const link of ownWiresOf(node, bench)) {
      const key = `${kind} ${link.property} ${keyOf(link)}`;
      const twin = holders.get(key);
      if (twin) suspects.add(twin).add(node);
      holders.set(key, node);
    }
  }
  return suspects;
}

/** The other instance that has this wire, if there are several and no two of them share theirs. */
function instanceWith(node: DtNode, link: SupplierLink, { kernel }: Bench): DtNode | undefined {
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
function streamOwner(node: DtNode, link: SupplierLink, { kernel: { devices, topology } }: Bench): DtNode | undefined {
  if (!isSetAgain(node, link.property)) return undefined;
  const [owner, another] = [...devices].flatMap(({ node: other }) =>
    other?.has('iommus') &&
    other !== node &&
    topology.linksOf(other).some((each) => each.noun === 'IOMMU' && keyOf(each) === keyOf(link))
      ? other
      : [],
  );
  if (!owner || another || areKin(node, owner) || owner.unitAddress === node.unitAddress) return undefined;
  return topology.linksOf(node).some(({ provider }) => provider === owner) ? undefined : owner;
}
