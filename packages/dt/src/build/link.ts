import { ByteWriter, sameBytes, stringBytes, writeCell } from '../bytes.js';
import type { Reference } from '../parse/statement.js';
import { labelFromSymbols } from '../tree/symbols.js';
import type { DtNode } from '../tree/node.js';
import type { DtProperty } from '../tree/property.js';
import type { Draft } from './draft.js';
import { addFixups, addSymbols } from './overlay-tables.js';
import { Phandles } from './phandles.js';

/** Finishes a draft: checks it, fills in its references, drops unused nodes, and adds the tables for overlays. */
export function link(draft: Draft, symbols: boolean): void {
  const { tree, problems } = draft;
  tree.bootCpu = bootCpuOf(tree.root);
  draft.tidy();
  draft.labels.reportDuplicates();

  const phandles = new Phandles(draft);
  for (const node of draft.special) {
    phandles.claim(node);
    dropNameProperty(draft, node);
  }
  new Linker(draft, phandles).visit(tree.root);
  problems.throwIfAny();

  for (const node of draft.optional) {
    if (node.deleted || (symbols && draft.labels.wasEverOn(node))) continue;
    draft.deleteNode(node, node.marks[0]!);
    node.parent?.deletions?.delete(node.name);
  }
  if (draft.optional.size > 0) for (const node of draft.special) if (node.deleted) phandles.release(node);
  draft.tidy();

  const hadSymbols = tree.root.child('__symbols__') !== undefined;
  if (symbols) addSymbols(draft, phandles);
  if (tree.plugin) addFixups(draft);
  problems.throwIfAny();
  if (hadSymbols) labelFromSymbols(tree);
}

/** dtc takes it from the first child that /cpus ever had, deleted or not. */
export function bootCpuOf(root: DtNode): number {
  const reg = root.child('cpus')?.children[0]?.property('reg');
  return reg && !reg.deleted && reg.size === 4 ? reg.cell(0) : 0;
}

/** `name` is a relic of Open Firmware that only repeats the node's name. */
function dropNameProperty(draft: Draft, node: DtNode): void {
  const property = node.property('name');
  if (!property) return;
  if (sameBytes(property.bytes, stringBytes([node.baseName]))) node.delete('name');
  else draft.problems.add(`the 'name' property of ${node.path} must be "${node.baseName}"`, property.locations.at(-1));
}

class Linker {
  constructor(
    private readonly draft: Draft,
    private readonly phandles: Phandles,
  ) {}

  visit(node: DtNode): void {
    const { propertyList, childList } = node;
    for (let index = 0; index < propertyList.length; index++) {
      const property = propertyList[index]!;
      const { statement } = property;
      if (statement?.phandles) this.fillPhandles(property, statement.phandles);
      if (statement?.extras?.paths) this.insertPaths(property, statement.extras.paths);
    }
    for (let index = 0; index < childList.length; index++) this.visit(childList[index]!);
  }

  private fillPhandles(property: DtProperty, references: readonly Reference[]): void {
    this.phandles.detach(property);
    for (let index = 0; index < references.length; index++) {
      const reference = references[index]!;
      // An overlay leaves the labels of its base for later.
      const target = this.resolve(property, reference, this.draft.tree.plugin && !reference.target.includes('/'));
      if (target) writeCell(property.data, property.start + reference.byte, this.phandles.of(target));
    }
  }

  private insertPaths(property: DtProperty, references: readonly Reference[]): void {
    const out = new ByteWriter();
    const cells = property.statement?.phandles ?? [];
    const moved: Reference[] = [];
    let copied = 0;
    const copyUpTo = (byte: number, offset: number) => {
      for (let cell; (cell = cells[moved.length]) && cell.offset < offset;) {
        moved.push({ ...cell, byte: cell.byte + out.length - copied });
      }
      out.append(property.data, property.start + copied, byte - copied);
      copied = byte;
    };

    for (const reference of references) {
      const path = this.resolve(property, reference, false)?.path ?? '';
      this.draft.charge(1, path.length, property);
      copyUpTo(reference.byte, reference.offset);
      for (let at = 0; at < path.length; at++) out.byte(path.charCodeAt(at));
      out.byte(0);
    }
    copyUpTo(property.size, Infinity);
    property.store(out.data, 0, out.length);
    if (moved.length > 0) property.phandleCells = moved;
  }

  private resolve(property: DtProperty, { target, offset, length }: Reference, mayBeAbsent: boolean) {
    const { labels, optional } = this.draft;
    const node = labels.resolve(target);
    if (node && optional.size > 0) optional.delete(node);
    if (!node && !mayBeAbsent) labels.reportUnknown(target, property.origin!.locate(offset, length));
    return node;
  }
}
