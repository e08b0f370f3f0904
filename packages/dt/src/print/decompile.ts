import { hex, sameBytes, stringBytes } from '../bytes.js';
import { FIXUP_TABLES } from '../overlay/fixups.js';
import { DIRECTIVES } from '../preprocess/outline.js';
import { printable } from '../printable.js';
import type { DeviceTree } from '../tree/device-tree.js';
import type { DtNode } from '../tree/node.js';
import type { DtProperty } from '../tree/property.js';
import { formatValue } from './format-value.js';
import { inventLabels } from './invent-labels.js';
import { References, type Target } from './references.js';

const LINE_WIDTH = 100;
const TAB_WIDTH = 8;
const DEEPEST_INDENT = 24;

/**
 * A tree as source that compiles back to the same tree: strings as lists, phandles as references, and one group of
 * cells for each entry. Nodes keep their `phandle`, so that a reference that was not recognised stays right.
 */
export function decompile(tree: DeviceTree): string {
  return new Printer(tree).print();
}

class Printer {
  private readonly lines = ['/dts-v1/;'];
  private readonly references: References;
  private readonly invented: Map<DtNode, string>;

  constructor(private readonly tree: DeviceTree) {
    this.references = new References(tree);
    const taken = new Set([...tree.labelIndex().keys()]);
    for (const { name } of tree.root.child('__symbols__')?.properties ?? []) taken.add(name);
    const unlabelled = new Set<DtNode>();
    for (const property of tree.nodes().flatMap((node) => node.properties)) {
      for (const target of [...this.references.in(property).values(), this.aliasTarget(property)]) {
        if (typeof target === 'string') taken.add(target);
        else if (target?.parent && target.labels.length === 0) unlabelled.add(target);
      }
    }
    this.invented = inventLabels(unlabelled, taken);
  }

  print(): string {
    const { lines, tree } = this;
    if (this.references.replacesFixups) lines.push('/plugin/;');
    if (tree.reservations.length > 0) lines.push('');
    for (const { address, size } of tree.reservations) lines.push(`/memreserve/ ${hex(address)} ${hex(size)};`);
    this.node(tree.root, 0);
    for (const label of [...tree.root.labels].reverse()) lines.push('', `${label}: &{/} {`, '};');
    return `${lines.join('\n')}\n`;
  }

  private node(node: DtNode, depth: number): void {
    const { lines } = this;
    const indent = '\t'.repeat(Math.min(depth, DEEPEST_INDENT));
    const invented = this.invented.get(node);
    const labels = (invented ? [invented] : node.labels).map((label) => `${label}: `).join('');
    if (!lines.at(-1)!.endsWith('{')) lines.push('');
    lines.push(node.parent ? `${indent}${labels}${printable(node.name)} {` : '/ {');
    for (const property of node.properties) this.property(property, `${indent}\t`);
    for (const child of node.children) {
      if (node.parent || !this.references.replacesFixups || !FIXUP_TABLES.includes(child.name))
        this.node(child, depth + 1);
    }
    lines.push(`${indent}};`);
  }

  private property(property: DtProperty, indent: string): void {
    // Without a backslash, the preprocessor would take a name such as `#line-cells` for a directive.
    const afterHash = /^#(\w*)/.exec(property.name)?.[1];
    const name = (afterHash === '' || DIRECTIVES.has(afterHash ?? '') ? '\\' : '') + printable(property.name);
    const alias = this.aliasTarget(property);
    const parts = alias
      ? [this.refer(alias)]
      : formatValue(property, this.references.in(property), (target) => this.refer(target));
    if (parts.length === 0) return void this.lines.push(`${indent}${name};`);

    const head = `${name} = `;
    const width = parts.reduce((sum, part) => sum + part.length + 2, indent.length * TAB_WIDTH + head.length);
    const align = Math.min(head.length, LINE_WIDTH / 2);
    const separator =
      width <= LINE_WIDTH ? ', ' : `,\n${indent}${'\t'.repeat(align / TAB_WIDTH)}${' '.repeat(align % TAB_WIDTH)}`;
    this.lines.push(`${indent}${head}${parts.join(separator)};`);
  }

  private refer(target: Target): string {
    if (typeof target === 'string') return `&${printable(target)}`;
    return target.parent ? `&${target.labels[0] ?? this.invented.get(target)}` : '&{/}';
  }

  private aliasTarget(property: DtProperty): DtNode | undefined {
    if (property.node.name !== 'aliases' || this.references.replacesFixups) return undefined;
    const node = this.tree.root.descend(property.strings()[0] ?? '');
    return node && sameBytes(property.bytes, stringBytes([node.path])) ? node : undefined;
  }
}
