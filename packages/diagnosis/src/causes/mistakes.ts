import type { Catalogue, Device, MergeHints, Site, Topology } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { isDown, isNearer, nearestOf, ownedNodes, type PlacedFinding } from '@sdk/run';
import { MistakeIndex, reportedAs, targetOf, type Mistake } from './mistake-index.js';
import { isBetweenSameNodes, sameCell, sameProperty, sitesOf } from './sites.js';

/** Makes one finding of one mistake, however many devices and rules came upon it. */
export function mergeFindings(
  topology: Topology,
  catalogue: Catalogue,
  { certain, others }: Record<'certain' | 'others', readonly PlacedFinding[]>,
): Mistake[] {
  const merger = new Merger(topology, catalogue);
  // A typo replaces the findings that it caused, and a symptom joins a cause, so each comes after those.
  const turnOf = (finding: PlacedFinding) => (finding.symptom ? 2 : merger.typoIn(finding) ? 1 : 0);
  for (const finding of certain) merger.add(finding, true);
  for (const finding of others.toSorted((one, other) => turnOf(one) - turnOf(other))) merger.add(finding, false);
  return merger.mistakes.all;
}

/** The nodes under `target` that those under a stray override were meant for, with the node that was meant for each. */
function meantBy(stray: DtNode, target: DtNode, pairs = new Map<DtNode, DtNode>()): Map<DtNode, DtNode> {
  pairs.set(target, stray);
  for (const child of stray.children) {
    const real = target.child(child.name);
    if (real) meantBy(child, real, pairs);
  }
  return pairs;
}

class Merger {
  readonly mistakes: MistakeIndex;

  constructor(
    private readonly topology: Topology,
    private readonly catalogue: Catalogue,
  ) {
    this.mistakes = new MistakeIndex(topology);
  }

  add(finding: PlacedFinding, isCertain: boolean): void {
    const known =
      this.causedBy(finding) ?? this.sameAs(finding) ?? (finding.symptom ? this.explanationOf(finding) : undefined);
    const mistake = known ?? { ...reportedAs(finding), affects: new Set(), isCertain };
    if (!known || known.finding.id === finding.id) this.mistakes.file(mistake, finding);
    if (known) this.absorb(known, finding);
    for (const node of finding.affects ?? []) this.mistakes.affect(mistake, this.topology.ownerOf(node)?.node ?? node);
  }

  typoIn(finding: PlacedFinding): MergeHints['typo'] {
    const { typo } = this.hintsOf(finding);
    return typo === 'property' && !finding.related?.length ? undefined : typo;
  }

  private hintsOf({ id }: PlacedFinding): MergeHints {
    return this.catalogue[id]?.merging ?? {};
  }

  private absorb(mistake: Mistake, added: PlacedFinding): void {
    // When two findings describe the same mistake, the one that involves the user's own file is kept.
    const before = mistake.finding;
    const isBetter = added.id === before.id && isNearer(nearestOf(sitesOf(added)), mistake.sites.nearest);
    if (isBetter) Object.assign(mistake, reportedAs(added));
    const { finding: known, sites } = mistake;
    const finding = isBetter ? before : added;
    const further = (finding.id === known.id ? (finding.related ?? []) : []).filter(
      ({ at }) => !sites.has(at, sameProperty),
    );
    for (const other of further) {
      known.related.push(other);
      sites.add(other.at);
    }
    if (finding.severity === 'error' && !this.hintsOf(known).keepsSeverity)
      mistake.finding = { ...known, severity: 'error' };
    if (before.severity === 'note' && mistake.finding.severity !== 'note') this.mistakes.file(mistake, mistake.finding);
    if (finding.symptom && finding.at.node.compatible.length > 0) this.mistakes.affect(mistake, finding.at.node);
  }

  /** The mistake that a typo leads to, which is from then on reported as that typo. */
  private causedBy(typo: PlacedFinding): Mistake | undefined {
    const reach = this.typoIn(typo);
    if (!reach) return undefined;
    const meant = typo.related?.[0]?.at ?? typo.at;
    const isSame = meant.cell === undefined ? sameProperty : sameCell;
    const strays = reach === 'subtree' ? meantBy(typo.at.node, meant.node) : new Map<DtNode, DtNode>();
    const offered: (DtNode | undefined)[] = reach === 'device' ? ownedNodes(meant.node) : [];
    const isCaused = (site: Site) =>
      isSame(site, meant) ||
      (site.property !== undefined && strays.get(site.node)?.has(site.property)) ||
      offered.includes(targetOf(site));

    const caused = this.mistakes
      .find({ site: [meant.node, ...strays.keys()], target: offered })
      .filter(({ finding }) => sitesOf(finding).some(isCaused));
    const [mistake, ...others] = caused;
    if (!mistake) return undefined;
    const isError = caused.some(({ finding }) => finding.severity === 'error');
    Object.assign(mistake, reportedAs({ ...typo, severity: isError ? 'error' : typo.severity }));
    for (const other of others) {
      for (const node of other.affects) this.mistakes.affect(mistake, node);
      this.mistakes.remove(other);
    }
    return mistake;
  }

  private sameAs(finding: PlacedFinding): Mistake | undefined {
    const { followsFrom = [], spreads } = this.hintsOf(finding);
    const provider = this.providerAt(finding.at);
    const nodes = sitesOf(finding).map(({ node }) => node);
    // Any number of unrelated mistakes may involve one rail or provider, so each test below gets only those it needs.
    const candidates = this.mistakes.find({
      at: [provider, ...nodes],
      site: followsFrom.length > 0 ? nodes : [this.mistakes.rarestOf(nodes)],
      serious: spreads ? nodes : [],
    });
    return candidates.find(({ finding: known, sites, isCertain }) => {
      if (known.id === finding.id && sameCell(known.at, finding.at)) return true;
      const mayFollow =
        followsFrom === 'any' ||
        followsFrom.includes(known.id) ||
        (spreads && known.id === finding.id && known.severity !== 'note');
      if (mayFollow && sitesOf(finding).some((site) => sites.has(site, sameCell))) return true;
      if (this.hintsOf(known).silencesDevice && provider === known.at.node) return true;
      if (finding.severity === 'warning' && known.severity === 'error' && isBetweenSameNodes(finding, sites))
        return true;
      if (known.severity === 'note' || finding.severity === 'note' || finding.at.property === undefined) return false;
      if (isCertain && known.severity === 'error') return sitesOf(finding).some((site) => sameProperty(site, known.at));
      return sameCell(known.at, finding.at);
    });
  }

  private providerAt({ node, property, cell }: Site): DtNode | undefined {
    return this.topology.linksOf(node).find((link) => link.property === property && link.cell === cell)?.provider;
  }

  /** The nearest error among the devices that the symptom is seen on, and then among their suppliers. */
  private explanationOf({ at, affects = [] }: PlacedFinding): Mistake | undefined {
    const { mistakes, topology } = this;
    const ownerOf = ({ finding }: Mistake) => topology.ownerOf(finding.at.node);
    const suppliers = () => this.suppliersOf([at.node, ...affects]);

    const direct = mistakes
      .find({ site: [at.node], victim: [at.node] })
      .filter(({ finding }) => finding.severity !== 'note')
      .find((cause) => cause.affects.has(at.node) || cause.sites.on(at.node).length > 0);
    if (direct?.finding.severity === 'error') {
      if (direct.isCertain) return direct;
      // A supplier that does not answer stops a device before any mistake of that device's own can.
      const isSilent = ({ finding }: Mistake) => finding.severity !== 'note' && this.hintsOf(finding).silencesDevice;
      return mistakes.find({ owner: suppliers() }).find(isSilent) ?? direct;
    }

    const culprit = affects.find((node) => {
      const device = topology.ownerOf(node);
      return device && isDown(device);
    });
    const stopper = mistakes.find({ victim: [culprit] }).find(({ finding }) => finding.severity !== 'warning');
    if (stopper) return stopper;

    // A symptom on one port says nothing of the next, but one on the whole device does.
    const isCause = ({ finding }: Mistake) =>
      finding.severity === 'error' && (!finding.symptom || finding.at.node.compatible.length > 0);
    for (const device of suppliers()) {
      const found =
        mistakes.find({ owner: [device] }).find((cause) => isCause(cause) && ownerOf(cause) === device) ??
        mistakes
          .find({ victim: [device.node] })
          .find((cause) => isCause(cause) && this.hintsOf(cause.finding).breaksAffected);
      if (found) return found;
    }
    return direct;
  }

  /** The devices of these nodes, then their suppliers, breadth first. */
  private suppliersOf(nodes: readonly DtNode[]): Set<Device> {
    const { topology } = this;
    const devices = new Set(nodes.flatMap((node) => topology.ownerOf(node) ?? []));
    for (const device of devices) {
      for (const supplier of device.suppliers) devices.add(supplier);
      for (const node of device.node ? ownedNodes(device.node) : []) {
        for (const { provider } of topology.linksOf(node)) devices.add(topology.ownerOf(provider) ?? device);
      }
    }
    return devices;
  }
}
