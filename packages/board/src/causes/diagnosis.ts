import type { Device, Site, Topology } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { isDown } from '../bench.js';
import { isWithin, ownedNodes } from '../tree-queries.js';
import type { PlacedFinding } from './first-cause.js';
import { isNearer, nearestOf } from './locate.js';

/** One mistake, with everything that it takes down. */
export interface Mistake {
  finding: PlacedFinding;
  readonly affects: Set<DtNode>;
  /** Set where the silicon contradicts the line, so that whatever else involves that line follows from it. */
  readonly isCertain: boolean;
}

const LIST_OF_NAMES: Readonly<Record<string, string>> = {
  'reg-names': 'reg',
  'interrupt-names': 'interrupts',
  'interrupts-extended': 'interrupts',
  'clock-names': 'clocks',
  'reset-names': 'resets',
  'power-domain-names': 'power-domains',
};

/** Findings that say why the line that they point to, or else their own, is not as it was meant to be. */
const SLIPS = new Set([
  'stray-override',
  'misspelt-status',
  'misspelt-property',
  'wrong-compatible',
  'gpio-macro-foreign',
]);

const SPREADING = new Set(['range-conflict', 'supply-voltage', 'cooling-state-missing']);

const listOfSite = ({ property }: Site) => (property && LIST_OF_NAMES[property]) ?? property;
const sameProperty = (one: Site, other: Site) => one.node === other.node && listOfSite(one) === listOfSite(other);
const sameCell = (one: Site, other: Site) => sameProperty(one, other) && one.cell === other.cell;
const sitesOf = ({ at, related = [] }: PlacedFinding): [Site, ...Site[]] => [at, ...related.map((other) => other.at)];

const sharesASite = (one: PlacedFinding, other: PlacedFinding) =>
  sitesOf(one).some((site) => sitesOf(other).some((each) => sameCell(site, each)));

/** Two devices that clash over one thing often clash over the next, and parting them mends both. */
function isBetweenSameNodes(finding: PlacedFinding, known: PlacedFinding): boolean {
  const nodes = new Set(sitesOf(finding).map(({ node }) => node));
  return nodes.size > 1 && [...nodes].every((node) => sitesOf(known).some((site) => site.node === node));
}

/** Whether the nodes under a stray override have the property that a site under its target is about. */
function wouldHaveSet(stray: DtNode, target: DtNode, { node, property }: Site): boolean {
  if (property === undefined || !isWithin(node, target)) return false;
  const names = node.path.slice(target.path.length).split('/').slice(1);
  return names.reduce<DtNode | undefined>((at, name) => at?.child(name), stray)?.has(property) ?? false;
}

/** Gathers findings so that one mistake is one finding, however many devices and rules came upon it. */
export class Diagnosis {
  readonly mistakes: Mistake[] = [];

  constructor(private readonly topology: Topology) {}

  /** Add causes before symptoms, and the certain ones first. Returns the mistake that the finding belongs to. */
  add(finding: PlacedFinding, { isCertain = false } = {}): Mistake {
    let mistake =
      this.consequenceOf(finding) ??
      this.sameAs(finding) ??
      (finding.symptom ? this.explanationOf(finding) : undefined);
    if (mistake) this.absorb(mistake, finding);
    else this.mistakes.push((mistake = { finding, affects: new Set(), isCertain }));
    for (const node of finding.affects ?? []) mistake.affects.add(this.topology.ownerOf(node)?.node ?? node);
    return mistake;
  }

  private absorb(mistake: Mistake, added: PlacedFinding): void {
    // Of two tellings of one mistake, the one that involves the user's own file is kept.
    const isBetter =
      added.id === mistake.finding.id && isNearer(nearestOf(sitesOf(added)), nearestOf(sitesOf(mistake.finding)));
    const [known, finding] = isBetter ? [added, mistake.finding] : [mistake.finding, added];
    const severity = finding.severity === 'error' && known.id !== 'supplier-unbound' ? 'error' : known.severity;
    const further = (finding.id === known.id ? (finding.related ?? []) : []).filter(
      ({ at }) => !sitesOf(known).some((site) => sameProperty(site, at)),
    );
    mistake.finding = { ...known, severity, related: [...(known.related ?? []), ...further] };
    if (finding.symptom && finding.at.node.compatible.length > 0) mistake.affects.add(finding.at.node);
  }

  /** The mistake that a slip of the pen leads to, now told from that slip. */
  private consequenceOf(slip: PlacedFinding): Mistake | undefined {
    if (!SLIPS.has(slip.id) || (slip.id === 'misspelt-property' && !slip.related?.length)) return undefined;
    const upset = slip.related?.[0]?.at ?? slip.at;
    const isSame = upset.cell === undefined ? sameProperty : sameCell;
    const isUpset = (site: Site) =>
      isSame(site, upset) ||
      (slip.id === 'stray-override' && wouldHaveSet(slip.at.node, upset.node, site)) ||
      (slip.id === 'wrong-compatible' && this.leadsInto(site, upset.node));
    const upsets = this.mistakes.filter(({ finding }) => sitesOf(finding).some(isUpset));
    const [mistake, ...others] = upsets;
    if (!mistake) return undefined;
    const isError = upsets.some(({ finding }) => finding.severity === 'error');
    mistake.finding = { ...slip, severity: isError ? 'error' : slip.severity };
    for (const other of others) {
      for (const node of other.affects) mistake.affects.add(node);
      this.mistakes.splice(this.mistakes.indexOf(other), 1);
    }
    return mistake;
  }

  private sameAs(finding: PlacedFinding): Mistake | undefined {
    return this.mistakes.find(({ finding: known, isCertain }) => {
      if (known.id === finding.id && sameCell(known.at, finding.at)) return true;
      if (finding.id === 'parent-disabled' && sharesASite(finding, known)) return true;
      // One range that is too large runs over many, and one rail at the wrong voltage feeds many.
      if (
        SPREADING.has(known.id) &&
        known.severity !== 'note' &&
        finding.id === known.id &&
        sharesASite(finding, known)
      )
        return true;
      // A list that is shorter than its names has failed the driver that asked for one of them.
      if (finding.id === 'names-mismatch' && known.id === 'resource-not-listed' && sharesASite(finding, known))
        return true;
      // A provider at the wrong address answers its consumers with nonsense.
      if (known.id === 'wrong-address' && this.providerAt(finding.at) === known.at.node) return true;
      if (finding.severity === 'warning' && known.severity === 'error' && isBetweenSameNodes(finding, known))
        return true;
      if (known.severity === 'note' || finding.severity === 'note' || finding.at.property === undefined) return false;
      if (isCertain && known.severity === 'error') return sitesOf(finding).some((site) => sameProperty(site, known.at));
      return sameCell(known.at, finding.at);
    });
  }

  private isDown(node: DtNode): boolean {
    const device = this.topology.ownerOf(node);
    return device !== undefined && isDown(device);
  }

  private providerAt({ node, property, cell }: Site): DtNode | undefined {
    return this.topology.linksOf(node).find((link) => link.property === property && link.cell === cell)?.provider;
  }

  /** Whether the phandle at a site is that of `device`, or of a node that its driver would have offered. */
  private leadsInto({ node, property, cell = 0 }: Site, device: DtNode): boolean {
    const target = node.tree.byPhandle((property && node.cells(property)?.[cell]) || 0);
    return target !== undefined && ownedNodes(device).includes(target);
  }

  /** The nearest error among the devices that the symptom is seen on, and then among their suppliers. */
  private explanationOf({ at, affects = [] }: PlacedFinding): Mistake | undefined {
    const subjects = [at.node, ...affects];
    const causes = this.mistakes.filter(({ finding }) => finding.severity !== 'note');
    const direct = causes.find(
      (cause) => cause.affects.has(at.node) || sitesOf(cause.finding).some(({ node }) => node === at.node),
    );
    if (direct?.finding.severity === 'error') {
      // A supplier that does not answer stops a device before any mistake of that device's own can.
      const suppliers = direct.isCertain ? undefined : this.suppliersOf(subjects);
      const dead = causes.find(({ finding }) => {
        const owner = finding.id === 'wrong-address' && this.topology.ownerOf(finding.at.node);
        return owner && suppliers?.has(owner);
      });
      return dead ?? direct;
    }

    const culprit = affects.find((node) => this.isDown(node));
    const stopper =
      culprit && this.mistakes.find((cause) => cause.finding.severity !== 'warning' && cause.affects.has(culprit));
    if (stopper) return stopper;

    // A symptom on one port says nothing of the next, but one on the whole device does.
    const errors = causes.filter(
      ({ finding }) => finding.severity === 'error' && (!finding.symptom || finding.at.node.compatible.length > 0),
    );
    for (const device of this.suppliersOf(subjects)) {
      const found = errors.find(({ finding }) => this.topology.ownerOf(finding.at.node) === device);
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
