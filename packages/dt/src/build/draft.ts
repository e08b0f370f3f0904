import { LIMITS, TOO_MANY_ITEMS } from '../limits.js';
import { formatLocation, locateMark, type Mark, type SourceLocation } from '../location.js';
import type { Statement } from '../parse/statement.js';
import type { Problems } from '../source/problems.js';
import { DeviceTree } from '../tree/device-tree.js';
import { isPhandleName } from '../tree/names.js';
import type { DtNode } from '../tree/node.js';
import type { DtProperty } from '../tree/property.js';
import { Labels } from './labels.js';
import type { PlacedText } from './placed-text.js';

/**
 * A tree that is being compiled, with dtc's rules for changing it. A `fresh` body is the one that creates its node:
 * nothing in it overrides or deletes anything else in it. Whatever is deleted keeps its place until the end.
 */
export class Draft {
  readonly tree = new DeviceTree();
  readonly labels: Labels;
  /** Nodes to drop if nothing refers to them. */
  readonly optional = new Set<DtNode>();
  /** Nodes that were given a phandle or a `name` property. */
  readonly special = new Set<DtNode>();
  /** Nodes whose lists have deleted or repeated entries. */
  private readonly untidy = new Set<DtNode>();
  /** Nodes that the body which creates them also deletes. dtc refuses that, unless they go in some other way. */
  private readonly stillborn = new Map<DtNode, Mark>();
  private items = 0;
  private valueBytes = 0;

  constructor(readonly problems: Problems) {
    this.labels = new Labels(this.tree.root, problems);
  }

  setProperty(node: DtNode, fresh: boolean, statement: Statement, data: Uint8Array, origin: PlacedText): void {
    const { name } = statement;
    let property = node.property(name);
    if (property && fresh) this.untidy.add(node);
    if (!property || fresh) property = node.appendProperty(name);
    property.setBy(statement, data, origin);
    if (statement.labels ?? statement.extras?.valueLabels) this.labels.addToProperty(property, origin, statement);
    if (name === 'name' || isPhandleName(name)) this.special.add(node);
    this.charge(1 + (statement.phandles?.length ?? 0), statement.size, property);
  }

  addChild(parent: DtNode, name: string, repeated: boolean): DtNode {
    if (repeated) this.untidy.add(parent);
    return parent.appendChild(name);
  }

  deleteProperty(node: DtNode, fresh: boolean, name: string, mark: Mark): void {
    const property = fresh ? node.appendProperty(name) : node.property(name);
    if (!property) return;
    if (!fresh && !property.deleted) (node.deletions ??= new Map()).set(name, mark);
    this.untidy.add(node);
    this.dropProperty(property, () => locateMark(mark));
  }

  deleteChild(parent: DtNode, fresh: boolean, name: string, mark: Mark): void {
    const child = parent.child(name);
    if (!fresh) return child && this.deleteNode(child, mark);
    if (child && !child.deleted) this.stillborn.set(child, mark);
    this.addChild(parent, name, true).deleted = true;
  }

  deleteNode(node: DtNode, mark: Mark): void {
    if (node.deleted) return;
    if (node.parent) (node.parent.deletions ??= new Map()).set(node.name, mark);
    this.untidy.add(node.parent ?? node);
    this.dropNode(node, mark, () => locateMark(mark));
  }

  /** Takes out what is deleted, and reports the names that one body gave twice. */
  tidy(): void {
    for (const [node, mark] of this.stillborn) {
      if (node.deleted) continue;
      const hint = "delete it in a later block, or with '/delete-node/ &label;'";
      this.problems.add(`'${node.name}' cannot be deleted in the block that creates it`, locateMark(mark), hint);
    }
    for (const node of this.untidy) {
      node.replaceLists(
        node.propertyList.filter(({ deleted }) => !deleted),
        node.childList.filter(({ deleted }) => !deleted),
      );
      for (const property of node.propertyList)
        this.checkRepeat('property', property, node.property(property.name)!, node);
      for (const child of node.childList) this.checkRepeat('node', child, node.child(child.name)!, node);
    }
    this.untidy.clear();
  }

  /** Counts against the limits. */
  charge(items: number, valueBytes: number, where: DtNode | DtProperty): void {
    if ((this.items += items) > LIMITS.items) {
      this.problems.stop(TOO_MANY_ITEMS, where.locations.at(-1));
    }
    if ((this.valueBytes += valueBytes) > LIMITS.valueBytes) {
      this.problems.stop(`the tree's values pass the limit of ${LIMITS.valueBytes >> 20} MiB`, where.locations.at(-1));
    }
  }

  private checkRepeat<Item extends DtNode | DtProperty>(kind: string, item: Item, first: Item, parent: DtNode): void {
    if (item === first) return;
    const [before] = first.locations;
    const hint = before && `it is also at ${formatLocation(before)}; only a later block can override it`;
    this.problems.add(`duplicate ${kind} '${item.name}' in ${parent.path}`, item.locations[0], hint);
  }

  private dropNode(node: DtNode, mark: Mark, removedBy: () => SourceLocation): void {
    node.deleted = true;
    this.untidy.add(node);
    this.charge(node.propertyList.length + node.childList.length, 0, node);
    this.labels.removeFromNode(node, removedBy);
    // Should the node be opened again, this is why its old contents are missing.
    const note = (name: string) => (node.deletions ??= new Map()).set(name, mark);
    for (const property of node.propertyList) {
      if (!property.deleted) note(property.name);
      this.dropProperty(property, removedBy);
    }
    for (const child of node.childList) {
      if (child.deleted) continue;
      note(child.name);
      this.dropNode(child, mark, removedBy);
    }
  }

  private dropProperty(property: DtProperty, removedBy: () => SourceLocation): void {
    property.deleted = true;
    this.labels.removeFromProperty(property, removedBy);
  }
}
