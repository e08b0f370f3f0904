import { hex, readCell, stringBytes, writeCell } from '../bytes.js';
import { closestName } from '../closest-name.js';
import { LIMITS } from '../limits.js';
import type { SourceLocation } from '../location.js';
import { didYouMean, Problems } from '../source/problems.js';
import { cloneTree } from '../tree/clone.js';
import type { DeviceTree } from '../tree/device-tree.js';
import { isPhandleName, isValidPhandle } from '../tree/names.js';
import type { DtNode } from '../tree/node.js';
import type { DtProperty } from '../tree/property.js';
import { warnOfBrokenReferences } from './broken-references.js';
import { warnOfConditions } from './conditions.js';
import { fixupsOf, type Fixup } from './fixups.js';

export interface OverlayOptions {
  /**
   * When an overlay gives a phandle to a node that has one, keep the base's, as the libfdt of Linux 6.12 does.
   * Otherwise it is replaced, as by `fdtoverlay` 1.6, with a warning if that breaks a reference in the base.
   */
  keepPhandles?: boolean;
}

/**
 * The tree that `fdtoverlay` makes of a base and an overlay, with the source positions of both. Neither is changed.
 * The base needs labels: it is compiled from source, or is a blob that was built with `-@`.
 * @throws DtError if a label or a target is not in the base, or the overlay is malformed.
 */
export function applyOverlay(base: DeviceTree, overlay: DeviceTree, options: OverlayOptions = {}): DeviceTree {
  return new Application(cloneTree(base), cloneTree(overlay)).run(options);
}

class Application {
  private readonly problems: Problems;
  /** The node of the result that each node of the overlay went into. */
  private readonly merged = new Map<DtNode, DtNode>();
  /** Properties of the overlay whose values have been copied, and so may be written to. */
  private readonly patched = new Map<DtProperty, { byte: number }[]>();
  /** How long the lists of each changed node were at first. */
  private readonly grown = new Map<DtNode, { properties: number; children: number }>();
  /** For each phandle that took the place of another, the node's first. */
  private readonly replaced = new Map<number, number>();

  constructor(
    private readonly tree: DeviceTree,
    private readonly overlay: DeviceTree,
  ) {
    tree.sources = [...overlay.sources, ...tree.sources];
    for (const warning of overlay.warnings) tree.warnings.push(warning);
    this.problems = new Problems(tree.sources);
  }

  run({ keepPhandles }: OverlayOptions): DeviceTree {
    const { tree, overlay, problems } = this;
    if (!overlay.isOverlay) {
      this.report(
        'this is not an overlay',
        undefined,
        "an overlay has '/plugin/;' after '/dts-v1/;', and '&label { };' blocks",
      );
    }
    const fixups = fixupsOf(overlay, (problem) => this.report(`the overlay is malformed: ${problem}`));
    this.resolveLabels(fixups);
    this.renumber(fixups);
    problems.throwIfAny();

    for (const fragment of overlay.root.children) {
      const contents = fragment.child('__overlay__');
      const target = contents && this.targetOf(fragment);
      if (contents && target) this.merge(contents, target, target.depth());
    }
    problems.throwIfAny();
    warnOfConditions(tree, overlay);
    if (keepPhandles) this.restorePhandles();
    else warnOfBrokenReferences(tree, new Set(this.replaced.values()));
    this.carryLabels();
    this.putAdditionsFirst();
    tree.forgetIndexes();
    return tree;
  }

  private resolveLabels(fixups: readonly Fixup[]): void {
    const { tree } = this;
    const labels = tree.labelIndex();
    const missing = new Set<string>();
    for (const { property, byte, label } of fixups) {
      if (label === undefined || missing.has(label)) continue;
      const node = labels.get(label);
      if (node) {
        this.patch(property, byte, tree.ensurePhandle(node));
        continue;
      }
      missing.add(label);
      const hint =
        labels.size > 0 ? didYouMean(closestName(label, labels.keys())) : 'it has no labels at all: build it with -@';
      this.report(`${tree.file} has no label '${label}'`, property.locationAt(byte) ?? property.locations.at(-1), hint);
    }
  }

  /** Moves the overlay's own phandles above those of the base. */
  private renumber(fixups: readonly Fixup[]): void {
    const delta = this.tree.maxPhandle();
    const shift = (property: DtProperty, byte: number) => {
      const phandle = readCell(property.data, property.start + byte) + delta;
      if (phandle >= 0xffffffff) this.report(`no phandles are left above ${hex(delta)}`, property.locations.at(-1));
      this.patch(property, byte, phandle);
    };
    for (const { property, byte, label } of fixups) if (label === undefined) shift(property, byte);
    for (const property of this.overlay.nodes().flatMap((node) => node.properties)) {
      if (!isPhandleName(property.name) || this.patched.has(property)) continue;
      if (property.size === 4) shift(property, 0);
      else this.report(`the overlay is malformed: '${property.name}' of ${property.node.path} is not one cell`);
    }
  }

  private patch(property: DtProperty, byte: number, phandle: number): void {
    let cells = this.patched.get(property);
    if (!cells) {
      this.patched.set(property, (cells = []));
      property.store(property.bytes);
      property.phandleCells = cells;
    }
    cells.push({ byte });
    writeCell(property.data, byte, phandle);
  }

  private targetOf(fragment: DtNode): DtNode | undefined {
    const { tree } = this;
    const phandle = fragment.u32('target');
    const path = fragment.string('target-path');
    const target = phandle ? tree.byPhandle(phandle) : path === undefined ? undefined : tree.find(path);
    if (target) return target;

    const [location] = fragment.locations;
    if (phandle)
      this.report(
        `${tree.file} has no node with the phandle ${hex(phandle)}, the target of ${fragment.name}`,
        location,
      );
    else if (path === undefined) this.report(`${fragment.name} has neither 'target' nor 'target-path'`, location);
    else {
      const meant = closestName(
        path,
        tree.nodes().map((node) => node.path),
      );
      this.report(`${tree.file} has no node at '${path}'`, location, didYouMean(meant));
    }
    return undefined;
  }

  private merge(from: DtNode, to: DtNode, depth: number): void {
    if (depth > LIMITS.nodeDepth)
      return this.report(`nodes nest deeper than the limit of ${LIMITS.nodeDepth}`, from.locations[0]);
    this.merged.set(from, to);
    if (from.phandle && to.phandle) this.replaced.set(from.phandle, this.replaced.get(to.phandle) ?? to.phandle);
    this.willGrow(to);
    to.marks = [...to.marks, ...from.marks];
    for (const property of from.properties)
      (to.property(property.name) ?? to.appendProperty(property.name)).adopt(property);
    if (isValidPhandle(from.phandle ?? 0)) this.tree.indexPhandle(to);
    for (const child of from.children)
      this.merge(child, to.childLike(child.name) ?? to.appendChild(child.name), depth + 1);
  }

  /** The result shares the values that were patched, so it follows. */
  private restorePhandles(): void {
    for (const [{ data }, cells] of this.patched) {
      for (const { byte } of cells)
        writeCell(data, byte, this.replaced.get(readCell(data, byte)) ?? readCell(data, byte));
    }
  }

  private carryLabels(): void {
    const { tree, overlay } = this;
    const owners = tree.labelIndex();
    for (const [from, to] of this.merged) {
      for (const label of from.labels) {
        const owner = owners.get(label);
        if (owner) owner.labelList = owner.labelList.filter((other) => other !== label);
        tree.addLabel(to, label);
      }
    }

    const theirs = overlay.root.child('__symbols__');
    if (!theirs) return;
    this.willGrow(tree.root);
    const symbols = tree.root.child('__symbols__') ?? tree.root.appendChild('__symbols__');
    this.willGrow(symbols);
    for (const symbol of theirs.properties) {
      const from = overlay.root.descend(symbol.strings()[0] ?? '');
      const to = from && this.merged.get(from);
      if (to) (symbols.property(symbol.name) ?? symbols.appendProperty(symbol.name)).store(stringBytes([to.path]));
    }
  }

  private willGrow(node: DtNode): void {
    if (!this.grown.has(node))
      this.grown.set(node, { properties: node.properties.length, children: node.children.length });
  }

  /** libfdt puts each new property or child before the rest, and the order of children is the order of probing. */
  private putAdditionsFirst(): void {
    const reorder = <Item>(items: Item[], old: number) => [...items.slice(old).reverse(), ...items.slice(0, old)];
    for (const [node, { properties, children }] of this.grown) {
      node.replaceLists(reorder(node.propertyList, properties), reorder(node.childList, children));
    }
  }

  private report(message: string, location?: SourceLocation, hint?: string): void {
    this.problems.add(location ? message : `${this.overlay.file}: ${message}`, location, hint);
  }
}
