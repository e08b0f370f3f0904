import type { Site, SupplierKind } from '@sdk/core';
import type { BootReport } from '@sdk/diagnosis';
import type { DtNode } from '@sdk/dt';
import { isAssumed, isDown, type Run } from '@sdk/run';
import type { Diagram, DiagramLink, DiagramPart } from '../inspection.js';

export interface Scene {
  readonly run: Run;
  readonly report: BootReport;
  /** By path. */
  readonly nodes: ReadonlyMap<string, DtNode>;
}

export interface Part extends Omit<DiagramPart, 'node' | 'device' | 'pad'> {
  readonly node?: DtNode | undefined;
  /** For a connector or a slot, which may have no node: the device that stands for it. */
  readonly host?: DtNode | undefined;
  /** For a lane: the node that it is a part of. */
  pad?: DtNode;
  /** Set for a supply that is drawn after what it feeds. */
  isOnChipSide?: boolean;
}

export interface Link extends Omit<DiagramLink, 'from' | 'to'> {
  readonly from: Part;
  readonly to: Part;
  /** The line of the tree that makes the link, or that would. */
  readonly via?: Site | undefined;
  /** Set where the silicon has the link and the tree leaves it out. */
  readonly isMissing?: boolean;
}

/** These are drawn with their suppliers after them, and all else with its suppliers before it. */
export const isOnChipSide = (part: Part): boolean =>
  part.isOnChipSide ?? (part.kind === 'controller' || part.kind === 'provider');

/** A diagram while it is being drawn, whose parts still know their nodes. */
export class Sketch {
  readonly parts: Part[] = [];
  readonly links: Link[] = [];
  readonly pads = new Map<DtNode, { provider: Part; findings: number[] }>();
  /** The nodes that an error or a warning names. */
  readonly suspects: ReadonlySet<DtNode | undefined>;
  readonly run: Run;

  constructor(readonly scene: Scene) {
    this.run = scene.run;
    const mistakes = scene.report.findings.filter(({ severity }) => severity !== 'note');
    const sites = mistakes.flatMap((finding) => [finding, ...finding.related]);
    this.suspects = new Set(sites.map(({ node }) => scene.nodes.get(node)));
  }

  isEnabled(node: DtNode): boolean {
    return this.run.enabledNodes.has(node);
  }

  linksOf(node: DtNode, kind: SupplierKind) {
    return this.run.kernel.topology.linksOf(node).filter((link) => link.kind === kind);
  }

  ownerOf(node: DtNode): DtNode | undefined {
    return this.run.kernel.topology.ownerOf(node)?.node;
  }

  stateOf(node: DtNode): Part['state'] {
    if (!this.isEnabled(node)) return 'disabled';
    const device = this.run.kernel.topology.ownerOf(node);
    if (!device || isAssumed(device)) return device && isDown(device) ? 'down' : 'assumed';
    return isDown(device) ? 'down' : device.status === 'bound' ? 'up' : 'disabled';
  }

  /** For a node that is a device: its driver, or what became of its probe. */
  statusOf(node: DtNode): string[] {
    const device = this.run.kernel.topology.ownerOf(node);
    if (device?.node !== node || !this.isEnabled(node)) return [];
    const { status, error, missing, driver } = device;
    if (status === 'failed') return [`failed with ${error?.errno}`];
    const awaited = typeof missing?.supplier === 'object' ? missing.supplier.name : missing?.supplier;
    if (status === 'deferred') return [`waits for ${awaited ?? 'ever'}`];
    return driver && !isAssumed(device) ? [driver.name] : node.compatible.slice(0, 1);
  }

  add(part: Omit<Part, 'findings'>): Part {
    const added = { ...part, findings: [] };
    this.parts.push(added);
    return added;
  }

  find(kind: Part['kind'], node: DtNode | undefined): Part | undefined {
    return node && this.parts.find((part) => part.kind === kind && part.node === node);
  }

  /** The part of that kind for a node, which is drawn the first time that it is asked for. */
  partFor(kind: Part['kind'], node: DtNode, details: readonly string[] = []): Part {
    return (
      this.find(kind, node) ??
      this.add({
        kind,
        node,
        title: node.name,
        state: this.stateOf(node),
        details: [...this.statusOf(node), ...details],
      })
    );
  }

  link(from: Part, to: Part, rest: Pick<Link, 'label' | 'via' | 'isMissing'> = {}): Link {
    const known = this.links.find((link) => link.from === from && link.to === to);
    if (known) return known;
    const isDead = rest.isMissing || [from, to].some(({ state }) => state === 'down' || state === 'disabled');
    const link: Link = { from, to, ...rest, state: isDead ? 'dead' : 'intact' };
    this.links.push(link);
    return link;
  }

  toDiagram(unused: readonly DtNode[]): Diagram {
    const { parts } = this;
    const pads = [...this.pads.keys()];
    return {
      parts: parts.map(({ node, host, pad, isOnChipSide: _, ...rest }) => {
        const device = (node && this.ownerOf(node)) ?? host;
        return {
          ...rest,
          ...(node && { node: node.path }),
          ...(device && { device: device.path }),
          ...(pad && { pad: pads.indexOf(pad) }),
        };
      }),
      pads: [...this.pads].map(([node, { provider, findings }]) => ({
        title: node.name,
        disabled: !this.isEnabled(node),
        provider: parts.indexOf(provider),
        findings,
      })),
      links: this.links.map(({ from, to, label, state, finding }) => ({
        from: parts.indexOf(from),
        to: parts.indexOf(to),
        state,
        ...(label !== undefined && { label }),
        ...(finding !== undefined && { finding }),
      })),
      unused: unused.map(({ path }) => path),
    };
  }
}
