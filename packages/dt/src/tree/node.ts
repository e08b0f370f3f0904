import { DtError } from '../errors.js';
import { LIMITS } from '../limits.js';
import { locateMark, type Mark, type SourceLocation } from '../location.js';
import type { DeviceTree } from './device-tree.js';
import { isPhandleName, LABEL, NameIndex, nameProblem, SCAN_LIMIT } from './names.js';
import { DtProperty } from './property.js';
import { encodeValue, type PropertyValue } from './values.js';

const NONE: readonly never[] = [];

/** A node of a {@link DeviceTree}. Its readers are lenient, like Linux's `of_property_read_*`, and never throw. */
export class DtNode {
  readonly tree: DeviceTree;
  readonly parent: DtNode | undefined;
  /** With its unit address, as in `usb@3610000`; empty for the root. */
  readonly name: string;
  /** In a blob, these come from `__symbols__`. */
  get labels(): readonly string[] {
    return this.labelList;
  }

  /** @internal */
  labelList: readonly string[] = NONE;
  /** @internal */
  childList: DtNode[] = [];
  /** @internal */
  propertyList: DtProperty[] = [];
  /** @internal */
  marks: readonly Mark[] = NONE;
  /** @internal */
  deletions: Map<string, Mark> | undefined = undefined;
  /** @internal While compiling: a deleted node keeps its place, in case it is opened again. */
  deleted = false;
  /** @internal While compiling: its phandle, or 0. */
  assignedPhandle = 0;
  /** A bit for the length of each name that it has had, which settles most searches for an absent property. */
  private nameLengths = 0;
  private childIndex: NameIndex<DtNode> | undefined = undefined;
  private baseNameIndex: NameIndex<DtNode, 'baseName'> | undefined = undefined;
  private propertyIndex: NameIndex<DtProperty> | undefined = undefined;
  private knownPath: string | undefined = undefined;
  private knownCompatible: readonly string[] | undefined = undefined;
  private knownEnabled: boolean | undefined = undefined;

  /** @internal */
  constructor(tree: DeviceTree, parent: DtNode | undefined, name: string) {
    this.tree = tree;
    this.parent = parent;
    this.name = name;
  }

  get children(): readonly DtNode[] {
    return this.childList;
  }

  get properties(): readonly DtProperty[] {
    return this.propertyList;
  }

  /** The name up to its `@`. */
  get baseName(): string {
    const at = this.name.indexOf('@');
    return at < 0 ? this.name : this.name.slice(0, at);
  }

  get unitAddress(): string | undefined {
    const at = this.name.indexOf('@');
    return at < 0 ? undefined : this.name.slice(at + 1);
  }

  get path(): string {
    return (this.knownPath ??= `${this.parent?.parent ? this.parent.path : ''}/${this.name}`);
  }

  get phandle(): number | undefined {
    return this.u32('phandle') ?? this.u32('linux,phandle');
  }

  /** Each place that opened the node, in source order. Empty for a blob. */
  get locations(): readonly SourceLocation[] {
    return this.marks.map(locateMark);
  }

  get compatible(): readonly string[] {
    return (this.knownCompatible ??= this.strings('compatible') ?? NONE);
  }

  /** Whether its own `status` is absent, "okay" or "ok". Its ancestors are not consulted. */
  get enabled(): boolean {
    if (this.knownEnabled === undefined) {
      const status = this.has('status') ? this.string('status') : 'okay';
      this.knownEnabled = status === 'okay' || status === 'ok';
    }
    return this.knownEnabled;
  }

  /** The `/delete-property/` or `/delete-node/` that removed a property or child, if it is gone. */
  deletionOf(propertyOrChildName: string): SourceLocation | undefined {
    const mark = this.deletions?.get(propertyOrChildName);
    return mark && !this.has(propertyOrChildName) && !this.child(propertyOrChildName) ? locateMark(mark) : undefined;
  }

  /** The child with exactly this name, unit address included. */
  child(name: string): DtNode | undefined {
    const list = this.childList;
    if (list.length > SCAN_LIMIT) return (this.childIndex ??= new NameIndex('name')).find(list, name);
    for (let index = 0; index < list.length; index++) if (list[index]!.name === name) return list[index];
    return undefined;
  }

  property(name: string): DtProperty | undefined {
    if ((this.nameLengths & (1 << (name.length % 30))) === 0) return undefined;
    const list = this.propertyList;
    const { length } = list;
    if (length > SCAN_LIMIT) return (this.propertyIndex ??= new NameIndex('name')).find(list, name);
    for (let index = 0; index < length; index++) if (list[index]!.name === name) return list[index];
    return undefined;
  }

  has(name: string): boolean {
    return this.property(name) !== undefined;
  }

  /** The first cell; undefined if the property is absent or shorter than that. */
  u32(name: string): number | undefined {
    const property = this.property(name);
    return property && property.size >= 4 ? property.cell(0) : undefined;
  }

  /** Every whole cell; undefined if the property is absent. */
  cells(name: string): number[] | undefined {
    return this.property(name)?.cells();
  }

  /** The first string; undefined if the property is absent or holds no terminated string. */
  string(name: string): string | undefined {
    return this.property(name)?.strings()[0];
  }

  /** Every terminated string; undefined if the property is absent. */
  strings(name: string): string[] | undefined {
    return this.property(name)?.strings().slice();
  }

  /** Adds a property or replaces its value. A node in the value is given a phandle if it has none. */
  set(name: string, value: PropertyValue): this {
    refuse(nameProblem('property', name));
    const { bytes, phandleCells } = encodeValue(this, name, value);
    const property = this.property(name) ?? this.appendProperty(name);
    property.store(bytes);
    property.phandleCells = phandleCells;
    // No line of source holds this value.
    property.origin = property.earlier = undefined;
    this.forgetValues();
    if (isPhandleName(name)) this.tree.forgetIndexes();
    return this;
  }

  /** Sets a property to the value of another node's, and keeps the source positions of both. */
  setFrom(other: DtProperty): this {
    (this.property(other.name) ?? this.appendProperty(other.name)).adopt(other);
    this.forgetValues();
    if (isPhandleName(other.name)) this.tree.forgetIndexes();
    return this;
  }

  /** Removes a property, and says whether it was there. */
  delete(name: string): boolean {
    if (!this.has(name)) return false;
    this.replaceLists(
      this.propertyList.filter((property) => property.name !== name),
      this.childList,
    );
    if (isPhandleName(name)) this.tree.forgetIndexes();
    return true;
  }

  /** Adds an empty last child, whose name and label must be new. */
  addChild(name: string, options: { label?: string } = {}): DtNode {
    const { label } = options;
    refuse(nameProblem('node', name));
    if (this.child(name)) refuse(`${this.path} already has a child named '${name}'`);
    if (this.depth() >= LIMITS.nodeDepth) refuse(`nodes nest deeper than the limit of ${LIMITS.nodeDepth}`);
    if (label !== undefined && !LABEL.test(label)) refuse(`'${label}' is not a valid label`);
    if (label !== undefined && this.tree.find(`&${label}`)) refuse(`the label '${label}' is already in use`);

    const child = this.appendChild(name);
    if (label !== undefined) this.tree.addLabel(child, label);
    return child;
  }

  /** Takes the node and all below it out of the tree. As with `/delete-node/`, references to it are not touched. */
  remove(): void {
    const { parent } = this;
    if (!parent) throw new DtError('the root node cannot be removed');
    parent.replaceLists(
      parent.propertyList,
      parent.childList.filter((child) => child !== this),
    );
    // Symbols stand for labels, which go with their node.
    const symbols = this.tree.root.child('__symbols__');
    symbols?.replaceLists(
      symbols.propertyList.filter((symbol) => !`${symbol.strings()[0]}/`.startsWith(`${this.path}/`)),
      symbols.childList,
    );
    this.tree.forgetIndexes();
  }

  /** @internal */
  appendProperty(name: string): DtProperty {
    const property = new DtProperty(this, name);
    this.propertyList.push(property);
    this.tree.holders = undefined;
    this.nameLengths |= 1 << (name.length % 30);
    return property;
  }

  /** @internal */
  appendChild(name: string): DtNode {
    const child = new DtNode(this.tree, this, name);
    this.childList.push(child);
    this.tree.order = undefined;
    return child;
  }

  /** @internal For taking items out of the lists. */
  replaceLists(properties: DtProperty[], children: DtNode[]): void {
    this.propertyList = properties;
    this.childList = children;
    this.tree.order = this.tree.holders = this.childIndex = this.baseNameIndex = this.propertyIndex = undefined;
    this.forgetValues();
  }

  /** @internal After a value has changed. */
  forgetValues(): void {
    this.knownCompatible = this.knownEnabled = this.tree.buses = undefined;
  }

  /** @internal */
  rename(name: string): void {
    (this as { name: string }).name = name;
    this.parent?.replaceLists(this.parent.propertyList, this.parent.childList);
    this.forgetPaths();
  }

  private forgetPaths(): void {
    this.knownPath = undefined;
    for (const child of this.childList) child.forgetPaths();
  }

  /** @internal */
  depth(): number {
    return this.parent ? this.parent.depth() + 1 : 0;
  }

  /** @internal The child of this name, or failing that the first with this name before its unit address. */
  childLike(name: string): DtNode | undefined {
    const list = this.childList;
    if (list.length <= SCAN_LIMIT) return this.child(name) ?? list.find(({ baseName }) => baseName === name);
    return this.child(name) ?? (this.baseNameIndex ??= new NameIndex('baseName')).find(list, name);
  }

  /** @internal */
  descend(path: string): DtNode | undefined {
    return path.split('/').reduce<DtNode | undefined>((node, name) => (name ? node?.childLike(name) : node), this);
  }
}

function refuse(problem: string | undefined): void {
  if (problem) throw new DtError(problem);
}
