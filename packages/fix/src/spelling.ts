import type { EditCell, EditPart } from '@sdk/core';
import { valueSource, type DtNode, type DtProperty } from '@sdk/dt';
import { syntaxOf } from './source-text.js';

/** Writes references and values as source, for a board's own file or for an overlay. */
export class Spelling {
  /** Blocks that an overlay needs, to give a phandle to a node that has none. */
  readonly declarations = new Set<string>();

  private readonly isOverlay: boolean;

  /** `source` is the file that takes the overrides. An empty one becomes an overlay. */
  constructor(
    private readonly source: string,
    private readonly hasMacros: boolean,
  ) {
    this.isOverlay = source === '' || syntaxOf(source).includes('/plugin/');
  }

  /** What opens a node's block at the top level. */
  opening(node: DtNode): string {
    if (!node.parent && !this.isOverlay) return '/';
    const label = this.labelOf(node);
    return label ? `&${label}` : `&{${node.path}}`;
  }

  reference(node: DtNode): string {
    if (!this.isOverlay || this.labelOf(node) || !node.parent) return this.opening(node);
    const label = node.path.slice(1).replace(/\W/g, '_').replace(/^\d/, '_$&');
    if (this.source.includes(`${label}: ${node.name} `)) return `&${label}`;
    // An overlay cannot refer to its base by path, and a label would make fdtoverlay replace a phandle that is in use.
    if (node.phandle !== undefined) return `0x${node.phandle.toString(16)}`;
    this.declarations.add(`${this.opening(node.parent)} {\n\t${label}: ${node.name} { };\n};`);
    return `&${label}`;
  }

  cell(cell: EditCell): string {
    if (typeof cell === 'number') return cell < 0x1000 || cell % 100 === 0 ? String(cell) : `0x${cell.toString(16)}`;
    if ('macro' in cell) return this.hasMacros ? cell.macro : this.cell(cell.value);
    return this.reference(cell);
  }

  part(part: EditPart): string {
    return typeof part === 'string' ? JSON.stringify(part) : `<${part.map((cell) => this.cell(cell)).join(' ')}>`;
  }

  value(property: DtProperty): string {
    return valueSource(property, (node) => this.reference(node));
  }

  private labelOf({ labels, tree }: DtNode): string | undefined {
    return this.isOverlay ? labels.find((label) => tree.root.child('__symbols__')?.has(label)) : labels[0];
  }
}
