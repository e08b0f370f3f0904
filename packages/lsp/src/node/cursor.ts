import type { DeviceTree, DtNode } from '@sdk/dt';
import type { Position } from 'vscode-languageserver';
import type { Place } from './problems.js';
import type { Sources } from './sources.js';

/** Strings and comments are matched only so that what is in them is not. */
const REFERENCE = /"(?:\\.|[^"\\])*"|\/\*.*?\*\/|\/\/.*|&(\w+)|&\{([^}]*)\}|(?<![\w,.+@#-])(\w+):/g;

/** A position in an open file. */
export class Cursor {
  constructor(
    private readonly sources: Sources,
    readonly file: string,
    private readonly position: Position,
  ) {}

  isOnLineOf({ file, line }: Place): boolean {
    return line === this.position.line + 1 && this.sources.fileOf(file) === this.file;
  }

  isOn(place: Place): boolean {
    return this.isOnLineOf(place) && this.isWithin(place.column - 1, place.length);
  }

  /** The node that `&label`, `&{/path}` or `label:` under the cursor stands for. */
  referenceIn(tree: DeviceTree): { node: DtNode; label?: string } | undefined {
    const { line } = this.position;
    const range = { start: { line, character: 0 }, end: { line: line + 1, character: 0 } };
    const text = this.sources.buffers.get(this.file)?.getText(range) ?? '';
    const match = [...text.matchAll(REFERENCE)].findLast(({ index, 0: whole }) => this.isWithin(index, whole.length));
    const label = match?.[1] ?? match?.[3];
    const name = label === undefined ? match?.[2]?.replace(/^(?!\/)/, '&') : `&${label}`;
    const node = name === undefined ? undefined : tree.find(name);
    return node && { node, label };
  }

  private isWithin(start: number, length: number): boolean {
    return this.position.character >= start && this.position.character <= start + length;
  }
}
