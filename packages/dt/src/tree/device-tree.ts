import { writeBlob, type BlobOptions } from '../blob/write-blob.js';
import { cellBytes } from '../bytes.js';
import type { Diagnostic } from '../errors.js';
import { findLine, type LineSource, type SourceLocation } from '../location.js';
import type { Bus } from '../query/bus.js';
import { isValidPhandle } from './names.js';
import { DtNode } from './node.js';

/** A `/memreserve/` entry. */
export interface MemoryReservation {
  readonly address: bigint;
  readonly size: bigint;
}

/** A device tree: compiled, read from a blob, or built from nothing with `new DeviceTree()`. */
export class DeviceTree {
  readonly root: DtNode = new DtNode(this, undefined, '');
  readonly reservations: MemoryReservation[] = [];
  /** What was accepted but is probably a mistake, such as a number that was cut to fit its cell. */
  readonly warnings: Diagnostic[] = [];

  /** @internal The name of the input, for messages. */
  file = '<tree>';
  /** @internal */
  bootCpu = 0;
  /** @internal Whether the source said `/plugin/`. */
  plugin = false;
  /** @internal */
  sources: readonly LineSource[] = [];
  /** @internal Forgotten at each edit. */
  buses: Map<DtNode, Bus> | undefined = undefined;
  /** @internal Forgotten when a node comes or goes. */
  order: DtNode[] | undefined = undefined;
  /** @internal Forgotten when a property comes or goes. */
  holders: Map<string, DtNode[]> | undefined = undefined;
  private phandles: Map<number, DtNode> | undefined = undefined;
  private labels: Map<string, DtNode> | undefined = undefined;
  private highestPhandle = 0;

  /** Whether this is an overlay, to be given to `applyOverlay`, rather than a whole board. */
  get isOverlay(): boolean {
    return (
      this.plugin ||
      this.root.children.some((fragment) => fragment.child('__overlay__') ?? fragment.child('__dormant__'))
    );
  }

  /** Whether this is the structure of a FIT image, which holds kernels and trees, rather than a board. */
  get isFitImage(): boolean {
    const { root } = this;
    const images = root.child('images')?.children;
    if (!images || root.has('compatible')) return false;
    return root.has('timestamp') || images.some((image) => image.has('data') || image.has('type'));
  }

  /** Every node, depth first, the root first. */
  nodes(): DtNode[] {
    if (!this.order) collect(this.root, (this.order = []));
    return this.order.slice();
  }

  /** For each property name in the tree, the nodes that have it, in the order of {@link nodes}. Ask again after an edit. */
  nodesByProperty(): ReadonlyMap<string, readonly DtNode[]> {
    if (this.holders) return this.holders;
    const holders = new Map<string, DtNode[]>();
    this.nodes().forEach((node) => {
      const { propertyList } = node;
      for (let index = 0; index < propertyList.length; index++) {
        const { name } = propertyList[index]!;
        const nodes = holders.get(name);
        if (!nodes) holders.set(name, [node]);
        else if (nodes[nodes.length - 1] !== node) nodes.push(node);
      }
    });
    return (this.holders = holders);
  }

  /**
   * Finds `/a/b`, an alias such as `serial0`, or `&label`; the last two may go on with a path.
   * A name in a path may leave out its unit address.
   */
  find(pathOrAliasOrLabel: string): DtNode | undefined {
    // What follows a colon is options, as in `stdout-path`.
    const [, head = '', rest = ''] = /^([^/:]*)([^:]*)/.exec(pathOrAliasOrLabel)!;
    if (head === '') return rest === '' ? undefined : this.root.descend(rest);
    if (head.startsWith('&')) return this.labelIndex().get(head.slice(1))?.descend(rest);
    const path = this.root.child('aliases')?.string(head);
    return path?.startsWith('/') ? this.root.descend(path + rest) : undefined;
  }

  byPhandle(phandle: number): DtNode | undefined {
    return this.phandleIndex().get(phandle);
  }

  /** The text of a location's line, for an excerpt. */
  sourceLine(location: SourceLocation): string | undefined {
    return findLine(this.sources, location);
  }

  /** The flattened tree, version 17, laid out as dtc does. */
  toBlob(options: BlobOptions = {}): Uint8Array {
    return writeBlob(this, options);
  }

  /** Puts nodes and properties in the order of their names, and reservations in that of addresses, like `dtc -s`. */
  sort(): void {
    const compare = <Key>(a: Key, b: Key) => (a < b ? -1 : a > b ? 1 : 0);
    const sorted = <Item extends { name: string }>(items: readonly Item[]) =>
      [...items].sort((a, b) => compare(a.name, b.name));
    this.reservations.sort((a, b) => compare(a.address, b.address) || compare(a.size, b.size));
    for (const node of this.nodes()) node.replaceLists(sorted(node.properties), sorted(node.children));
  }

  /** @internal */
  maxPhandle(): number {
    this.phandleIndex();
    return this.highestPhandle;
  }

  /** @internal */
  ensurePhandle(node: DtNode): number {
    const existing = node.phandle;
    if (existing !== undefined && isValidPhandle(existing)) return existing;
    let phandle = this.maxPhandle() + 1;
    if (!isValidPhandle(phandle)) for (phandle = 1; this.byPhandle(phandle);) phandle++;
    (node.property('phandle') ?? node.appendProperty('phandle')).store(cellBytes([phandle]));
    this.indexPhandle(node);
    return phandle;
  }

  /** @internal */
  indexPhandle(node: DtNode): void {
    const { phandle } = node;
    if (phandle === undefined || !isValidPhandle(phandle)) return;
    const phandles = this.phandleIndex();
    if (!phandles.has(phandle)) phandles.set(phandle, node);
    this.highestPhandle = Math.max(this.highestPhandle, phandle);
  }

  /** @internal */
  addLabel(node: DtNode, label: string): void {
    node.labelList = [...node.labelList, label];
    this.labels?.set(label, node);
  }

  /** @internal */
  labelIndex(): ReadonlyMap<string, DtNode> {
    if (!this.labels) {
      this.labels = new Map();
      for (const node of this.nodes()) for (const label of node.labels) this.labels.set(label, node);
    }
    return this.labels;
  }

  /** @internal */
  forgetIndexes(): void {
    this.phandles = this.labels = undefined;
  }

  private phandleIndex(): Map<number, DtNode> {
    if (!this.phandles) {
      this.phandles = new Map();
      this.highestPhandle = 0;
      this.nodes().forEach((node) => this.indexPhandle(node));
    }
    return this.phandles;
  }
}

function collect(node: DtNode, nodes: DtNode[]): void {
  nodes.push(node);
  const { childList } = node;
  for (let index = 0; index < childList.length; index++) collect(childList[index]!, nodes);
}
