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
import { aliasedNode, isForFirmware, joinedArguments, warnIfDormant } from './firmware.js';
import { fixupsOf, type Fixup } from './fixups.js';
import { setParameter } from './parameters.js';

/** How to apply an overlay. */
export interface OverlayOptions {
  /**
   * When an overlay gives a phandle to a node that has one, keep the base's, as the libfdt of Linux 6.12 does.
   * Otherwise it is replaced, as by `fdtoverlay` 1.6, with a warning if that breaks a reference in the base.
   */
  keepPhandles?: boolean;
  /** Each `name=value` or `name`, as on a `dtoverlay` line of config.txt, for what `__overrides__` declares. */
  parameters?: readonly string[];
  /** Takes only the fragments with these names, as a bootloader that chooses does. The others may name any label. */
  fragments?: readonly string[];
}

/**
 * The tree that `fdtoverlay` makes of a base and an overlay, with the source positions of both. Neither is changed.
 * The base needs labels: it is compiled from source, or is a blob that was built with `-@`.
 * If either has `__overrides__` or `__dormant__` fragments, the rules of the firmware that reads those hold instead.
 * @throws DtError if a label or a target is not in the base, or the overlay is malformed.
 */
export function applyOverlay(base: DeviceTree, overlay: DeviceTree, options: OverlayOptions = {}): DeviceTree {
  return new Application(cloneTree(base), cloneTree(overlay)).run(options);
}

/** A property that holds the path of a node of the overlay. */
interface NamedNode {
  readonly property: DtProperty;
  readonly path: string;
  readonly node: DtNode;
}

class Application {
  private readonly problems: Problems;
  private readonly firmwareRules: boolean;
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
    this.firmwareRules = isForFirmware(overlay) || isForFirmware(tree);
  }

  run({ keepPhandles, parameters = [], fragments }: OverlayOptions): DeviceTree {
    const { tree, overlay, problems } = this;
    if (!overlay.isOverlay) {
      this.report(
        'this is not an overlay',
        undefined,
        "an overlay has '/plugin/;' after '/dts-v1/;', and '&label { };' blocks",
      );
    }
    const fixups = fixupsOf(overlay, (problem) => this.report(`the overlay is malformed: ${problem}`));
    const left = overlay.root.children.filter(
      (node) => node.child('__overlay__') && fragments?.includes(node.name) === false,
    );
    for (const fragment of left) fragment.child('__overlay__')?.rename('__left_out__');
    this.resolveLabels(
      fixups.filter(({ property }) => !left.some(({ path }) => `${property.node.path}/`.startsWith(`${path}/`))),
    );
    this.renumber(fixups);
    problems.throwIfAny();

    // Paths are followed before a parameter can rename a node.
    const symbols = this.pathsIn(overlay.root.child('__symbols__'));
    const aliases = this.aliases();
    const written = parameters.flatMap((parameter) => setParameter(parameter, overlay, tree, problems));
    aliases.push(...this.aliases());
    problems.throwIfAny();
    if (this.firmwareRules && parameters.length === 0) warnIfDormant(tree, overlay);
    if (this.firmwareRules) this.mergeInnerFragments();

    for (const fragment of overlay.root.children) {
      const contents = fragment.child('__overlay__');
      const target = contents && this.targetOf(fragment);
      if (contents && target) this.merge(contents, target, target.depth());
    }
    problems.throwIfAny();
    if (!fragments) warnOfConditions(tree, overlay);
    if (keepPhandles || this.firmwareRules) this.restorePhandles(written);
    else warnOfBrokenReferences(tree, new Set(this.replaced.values()));
    this.carryAliases(aliases);
    this.carryLabels(symbols);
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
      const node = labels.get(label) ?? (this.firmwareRules ? aliasedNode(tree, label) : undefined);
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

  private pathsIn(table: DtNode | undefined): NamedNode[] {
    return (table?.properties ?? []).flatMap((property) => {
      const [path = ''] = property.strings();
      const node = path ? this.overlay.root.descend(path) : undefined;
      return node ? { property, path, node } : [];
    });
  }

  private aliases(): NamedNode[] {
    const table = this.firmwareRules && this.tree.root.child('aliases');
    const fragments = table ? this.overlay.root.children.filter((fragment) => this.findTarget(fragment) === table) : [];
    return fragments.flatMap(({ children }) => children.flatMap((contents) => this.pathsIn(contents)));
  }

  /** The firmware first merges each fragment that targets a node of the overlay itself, dormant or not. */
  private mergeInnerFragments(): void {
    for (const fragment of this.overlay.root.children) {
      const contents = fragment.child('__overlay__');
      const target = fragment.has('target-path') ? undefined : this.overlay.byPhandle(fragment.u32('target') ?? 0);
      if (!contents || !target) continue;
      if (`${target.path}/`.startsWith(`${fragment.path}/`))
        this.report(`${fragment.name} targets itself`, fragment.locations[0]);
      else this.merge(contents, target, target.depth());
      contents.rename('__dormant__');
    }
    this.problems.throwIfAny();
  }

  /** The node of the result that a node of the overlay ended up in, maybe by way of another fragment. */
  private resultOf(node: DtNode): DtNode | undefined {
    let to = this.merged.get(node);
    for (let steps = this.merged.size; to?.tree === this.overlay; steps--)
      to = steps > 0 ? this.merged.get(to) : undefined;
    return to;
  }

  private findTarget(fragment: DtNode): DtNode | undefined {
    const phandle = fragment.u32('target');
    return phandle ? this.tree.byPhandle(phandle) : this.tree.find(fragment.string('target-path') ?? '');
  }

  private targetOf(fragment: DtNode): DtNode | undefined {
    const target = this.findTarget(fragment);
    if (target) return target;

    const { tree } = this;
    const phandle = fragment.u32('target');
    const path = fragment.string('target-path');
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
    for (const property of from.properties) {
      const { name } = property;
      if (isPhandleName(name) && to.tree === this.overlay && to.phandle) continue;
      const joined = this.firmwareRules && joinedArguments(to, name, property.strings()[0] ?? '');
      const result = to.property(name) ?? to.appendProperty(name);
      result.adopt(property);
      if (joined) result.store(joined);
    }
    if (isValidPhandle(from.phandle ?? 0)) to.tree.indexPhandle(to);
    for (const child of from.children)
      this.merge(child, to.childLike(child.name) ?? to.appendChild(child.name), depth + 1);
  }

  /** The result shares the values that were patched, so it follows. */
  private restorePhandles(written: readonly DtProperty[]): void {
    const { replaced } = this;
    for (const { data, start, phandleCells = [] } of [...this.patched.keys(), ...written]) {
      for (const { byte } of phandleCells) {
        // A node may go into another of the overlay, and that into one of the base.
        let phandle = readCell(data, start + byte);
        for (let steps = replaced.size; steps > 0 && replaced.has(phandle); steps--) phandle = replaced.get(phandle)!;
        writeCell(data, start + byte, phandle);
      }
    }
  }

  /** The firmware makes an alias for a node of the overlay follow that node. */
  private carryAliases(aliases: readonly NamedNode[]): void {
    for (const { property, path, node } of aliases) {
      const alias = this.resultOf(property.node)?.property(property.name);
      const to = this.resultOf(node);
      if (to && alias?.strings()[0] === path) alias.store(stringBytes([to.path]));
    }
  }

  private carryLabels(theirs: readonly NamedNode[]): void {
    const { tree, overlay } = this;
    const owners = tree.labelIndex();
    // The firmware lets an overlay take over only the labels that it exports.
    const hidden = new Set(this.firmwareRules ? owners.keys() : []);
    for (const { name } of overlay.root.child('__exports__')?.properties ?? []) hidden.delete(name);
    for (const from of this.merged.keys()) {
      const to = this.resultOf(from);
      for (const label of from.labels) {
        if (!to || hidden.has(label)) continue;
        const owner = owners.get(label);
        if (owner) owner.labelList = owner.labelList.filter((other) => other !== label);
        tree.addLabel(to, label);
      }
    }

    if (!overlay.root.child('__symbols__')) return;
    this.willGrow(tree.root);
    const symbols = tree.root.child('__symbols__') ?? tree.root.appendChild('__symbols__');
    this.willGrow(symbols);
    for (const { property: symbol, node } of theirs) {
      const to = this.resultOf(node);
      if (to && !hidden.has(symbol.name))
        (symbols.property(symbol.name) ?? symbols.appendProperty(symbol.name)).store(stringBytes([to.path]));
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
