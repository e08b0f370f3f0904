import { siteOf, type Site, type Topology } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import type { StreamMatch } from '../registers.js';

/** A stream as the tree names it. */
export interface Stream extends StreamMatch {
  readonly smmu: DtNode;
  readonly site: Site;
}

const MAP_ROW_CELLS = 4;

function streamOf(smmu: DtNode, [id = 0, mask]: readonly number[], site: Site): Stream {
  return { smmu, site, id: id & 0xffff, mask: (mask ?? smmu.u32('stream-match-mask') ?? 0) & 0xffff };
}

/** The streams in a node's `iommus`. */
export function ownStreams(node: DtNode, topology: Topology): Stream[] {
  if (!node.has('iommus')) return [];
  const links = topology.linksOf(node).filter(({ property }) => property === 'iommus');
  return links.map((link) => streamOf(link.provider, link.args, siteOf(node, link)));
}

/** The stream that a PCI host's `iommu-map` gives a requester. As in Linux, a map that cannot be read gives none. */
export function mappedStreams(host: DtNode, requesterId: number): Stream[] {
  const map = host.cells('iommu-map') ?? [];
  const mask = host.u32('iommu-map-mask') ?? -1;
  const masked = (requesterId & mask) >>> 0;
  if (map.length % MAP_ROW_CELLS !== 0) return [];
  for (let cell = 0; cell < map.length; cell += MAP_ROW_CELLS) {
    const [first = 0, phandle = 0, firstStream = 0, length = 0] = map.slice(cell, cell + MAP_ROW_CELLS);
    if ((first & ~mask) !== 0) return [];
    if (masked < first || masked >= first + length) continue;
    const smmu = host.tree.byPhandle(phandle);
    const site = { node: host, property: 'iommu-map', cell: cell + 1 };
    return smmu ? [streamOf(smmu, [firstStream + masked - first], site)] : [];
  }
  return [];
}
