import { copyBytes, hex, NO_BYTES, writeCell } from '../bytes.js';
import { isValidPhandle } from '../tree/names.js';
import type { DtNode } from '../tree/node.js';
import type { DtProperty } from '../tree/property.js';
import type { Draft } from './draft.js';

const ARENA_SIZE = 16 << 10;

/** Numbers nodes as dtc does: in the order in which they are first referred to, around the explicit numbers. */
export class Phandles {
  private readonly explicit = new Map<number, DtNode>();
  private next = 1;
  /** Values that hold phandles differ from board to board. They share buffers, since each buffer is costly. */
  private arena = NO_BYTES;
  private used = 0;

  constructor(private readonly draft: Draft) {}

  /** Takes note of a node's own `phandle` or `linux,phandle`. */
  claim(node: DtNode): void {
    for (const name of ['phandle', 'linux,phandle']) {
      const property = node.property(name);
      const problem = property && this.claimProperty(node, property);
      if (problem) this.draft.problems.add(`'${name}' of ${node.path} ${problem}`, property.locations.at(-1));
    }
  }

  of(node: DtNode): number {
    if (node.assignedPhandle) return node.assignedPhandle;
    while (this.explicit.size > 0 && this.explicit.has(this.next)) this.next++;
    node.assignedPhandle = this.next++;
    if (!node.has('phandle')) {
      const at = this.allocate(4);
      writeCell(this.arena, at, node.assignedPhandle);
      node.appendProperty('phandle').store(this.arena, at, 4);
    }
    return node.assignedPhandle;
  }

  /** Gives a property a copy of its value that may be written to. */
  detach(property: DtProperty): void {
    const at = this.allocate(property.size);
    copyBytes(property.data, property.start, property.size, this.arena, at);
    property.store(this.arena, at, property.size);
  }

  release(node: DtNode): void {
    this.explicit.delete(node.assignedPhandle);
  }

  private claimProperty(node: DtNode, property: DtProperty): string | undefined {
    if (property.size !== 4) return 'must be one cell';
    const reference = property.statement?.phandles?.[0];
    // A reference to the node itself asks for any free number.
    if (reference) return this.draft.labels.resolve(reference.target) === node ? undefined : 'refers to another node';

    const phandle = property.cell(0);
    if (!isValidPhandle(phandle)) return `cannot be ${hex(phandle)}`;
    if (node.assignedPhandle && node.assignedPhandle !== phandle) return "differs from its 'phandle'";
    const holder = this.explicit.get(phandle) ?? node;
    if (holder !== node) return `is ${hex(phandle)}, a duplicate of the phandle of ${holder.path}`;
    this.explicit.set((node.assignedPhandle = phandle), node);
    return undefined;
  }

  private allocate(size: number): number {
    if (this.used + size > this.arena.length) {
      this.arena = new Uint8Array(Math.max(size, ARENA_SIZE));
      this.used = 0;
    }
    return (this.used += size) - size;
  }
}
