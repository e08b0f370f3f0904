import type { SourceLocation } from '../location.js';
import { utf16Order } from '../source/encoding.js';
import { DeviceTree } from './device-tree.js';
import type { DtNode } from './node.js';

/** A text file that is not device tree source, with a node for each line that a finding may point at. */
export class LineTree {
  readonly lines: readonly string[];
  private readonly tree = new DeviceTree();

  constructor(
    readonly file: string,
    contents: string | Uint8Array,
  ) {
    const text = typeof contents === 'string' ? contents : new TextDecoder(utf16Order(contents)).decode(contents);
    this.lines = text.replace(/^\ufeff/, '').split(/\r\n?|\n/);
    this.tree.file = file;
    this.tree.sources = [{ lineAt: (at) => (at.file === file ? this.lines[at.line - 1] : undefined) }];
  }

  /** The node of this name, which from then on stands at `place`. */
  nodeAt(name: string, place: Pick<SourceLocation, 'line' | 'column' | 'length'>): DtNode {
    const node = this.tree.root.child(name) ?? this.tree.root.addChild(name);
    const origin = { locate: () => ({ file: this.file, ...place }), locateByte: () => undefined };
    node.marks = [{ origin, offset: 0, length: place.length }];
    return node;
  }
}
