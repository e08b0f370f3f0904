import type { Device, Site, Topology } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import type { PlacedFinding } from '@sdk/run';
import { Sites, sitesOf } from './sites.js';

/** One mistake, with everything that it takes down. */
export interface Mistake {
  /** `related` is its own copy, which grows in place. */
  finding: PlacedFinding & { readonly related: NonNullable<PlacedFinding['related']>[number][] };
  sites: Sites;
  readonly affects: Set<DtNode>;
  /** Set where the silicon contradicts the line, so that whatever else involves that line follows from it. */
  readonly isCertain: boolean;
}

/** The part of a mistake that says how it is reported. */
export const reportedAs = (finding: PlacedFinding): Pick<Mistake, 'finding' | 'sites'> => ({
  finding: { ...finding, related: [...(finding.related ?? [])] },
  sites: new Sites(finding),
});

/** The node that the phandle at a site points at. */
export const targetOf = ({ node, property, cell = 0 }: Site): DtNode | undefined =>
  node.tree.byPhandle((property && node.cells(property)?.[cell]) || 0);

/** `at` has a finding's first site alone, and `serious` the sites of all but notes. */
type Index = 'at' | 'site' | 'serious' | 'target' | 'victim' | 'owner';

/**
 * The mistakes so far, by the nodes that they involve, so that a new finding is compared with a few and not with all.
 * A mistake stays under a node that its finding has ceased to involve: callers test what they are given.
 */
export class MistakeIndex {
  private readonly order = new Map<Mistake, number>();
  private added = 0;
  private readonly indexes: Record<Index, Map<DtNode | Device, Set<Mistake>>> = {
    at: new Map(),
    site: new Map(),
    serious: new Map(),
    target: new Map(),
    victim: new Map(),
    owner: new Map(),
  };

  constructor(private readonly topology: Topology) {}

  get all(): Mistake[] {
    return [...this.order.keys()];
  }

  /** Files a mistake, new or known, under the sites of a finding that belongs to it. */
  file(mistake: Mistake, finding: PlacedFinding): void {
    if (!this.order.has(mistake)) this.order.set(mistake, this.added++);
    for (const site of sitesOf(finding)) {
      this.put('site', site.node, mistake);
      if (mistake.finding.severity !== 'note' || finding.severity !== 'note') this.put('serious', site.node, mistake);
      this.put('target', targetOf(site), mistake);
    }
    this.put('at', finding.at.node, mistake);
    this.put('owner', this.topology.ownerOf(finding.at.node), mistake);
  }

  affect(mistake: Mistake, node: DtNode): void {
    mistake.affects.add(node);
    this.put('victim', node, mistake);
  }

  remove(mistake: Mistake): void {
    this.order.delete(mistake);
  }

  /** The node that the fewest mistakes involve. */
  rarestOf(nodes: readonly DtNode[]): DtNode | undefined {
    const countOf = (node: DtNode) => this.indexes.site.get(node)?.size ?? 0;
    return nodes.toSorted((one, other) => countOf(one) - countOf(other))[0];
  }

  /** Those that are filed under any of the keys, oldest first. */
  find(keys: Partial<Record<Index, Iterable<DtNode | Device | undefined>>>): Mistake[] {
    const found = new Set<Mistake>();
    for (const [name, index] of Object.entries(this.indexes)) {
      for (const key of keys[name as Index] ?? []) {
        for (const mistake of (key && index.get(key)) ?? []) if (this.order.has(mistake)) found.add(mistake);
      }
    }
    return [...found].sort((one, other) => (this.order.get(one) ?? 0) - (this.order.get(other) ?? 0));
  }

  private put(index: Index, key: DtNode | Device | undefined, mistake: Mistake): void {
    if (key) this.indexes[index].set(key, (this.indexes[index].get(key) ?? new Set<Mistake>()).add(mistake));
  }
}
