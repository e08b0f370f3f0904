import { decodeText, NO_BYTES, readCell } from '../bytes.js';
import { locateMark, type Mark, type Origin, type SourceLocation } from '../location.js';
import type { Statement } from '../parse/statement.js';
import type { DtNode } from './node.js';

/** A named value of a node. */
export class DtProperty {
  readonly node: DtNode;
  readonly name: string;

  /** @internal The value is a stretch of a buffer that other trees may share, so it is never written to. */
  data = NO_BYTES;
  /** @internal */
  start = 0;
  /** @internal */
  size = 0;
  /** @internal Which cells hold phandles, where the source or an overlay's fixups said so. */
  phandleCells: readonly { readonly byte: number }[] | undefined = undefined;
  /** @internal */
  origin: Origin | undefined = undefined;
  /** @internal */
  offset = 0;
  /** @internal The places whose values were overridden. */
  earlier: Mark[] | undefined = undefined;
  /** @internal While compiling: what set it last. */
  statement: Statement | undefined = undefined;
  /** @internal While compiling: a deleted property keeps its place, in case it is set again. */
  deleted = false;
  private copy: Uint8Array | undefined = undefined;
  private knownStrings: readonly string[] | undefined = undefined;

  /** @internal */
  constructor(node: DtNode, name: string) {
    this.node = node;
    this.name = name;
  }

  /** The value, as it is in a blob. To change it, use {@link DtNode.set}. */
  get bytes(): Uint8Array {
    return (this.copy ??= this.data.slice(this.start, this.start + this.size));
  }

  /** Where its name stands in each place that set it; the last one holds. Empty for a blob. */
  get locations(): readonly SourceLocation[] {
    return this.marks().map(locateMark);
  }

  /** How many places in the source set it: as many as its {@link locations}, which take longer to work out. */
  get timesSet(): number {
    return (this.earlier?.length ?? 0) + (this.origin ? 1 : 0);
  }

  /** Where the cell, reference or string that produced one byte of the value was written. */
  locationAt(byteOffset: number): SourceLocation | undefined {
    if (byteOffset < 0 || byteOffset >= this.size) return undefined;
    return this.origin?.locateByte(this.offset, this.bytes, byteOffset);
  }

  /** @internal */
  marks(): Mark[] {
    const { origin, offset, earlier = [] } = this;
    return origin ? [...earlier, { origin, offset, length: this.name.length }] : [...earlier];
  }

  /** @internal */
  store(data: Uint8Array, start = 0, size = data.length): void {
    this.data = data;
    this.start = start;
    this.size = size;
    this.copy = this.knownStrings = undefined;
  }

  /** @internal Records a new place that sets the property. */
  moveTo(origin: Origin | undefined, offset: number): void {
    if (this.origin) (this.earlier ??= []).push({ origin: this.origin, offset: this.offset, length: this.name.length });
    this.origin = origin;
    this.offset = offset;
  }

  /** @internal Takes its value and its place from a statement, whose values are in `data`. */
  setBy(statement: Statement, data: Uint8Array, origin: Origin): void {
    if (this.origin || this.deleted) {
      this.moveTo(origin, 0);
      this.copy = this.knownStrings = undefined;
      this.deleted = false;
    }
    this.data = data;
    this.start = statement.start;
    this.size = statement.size;
    this.origin = origin;
    this.offset = statement.offset;
    this.statement = statement;
    this.phandleCells = statement.phandles;
  }

  /** @internal Takes the value and the history of a property of another tree. */
  adopt(other: DtProperty): void {
    this.store(other.data, other.start, other.size);
    this.phandleCells = other.phandleCells;
    this.moveTo(other.origin, other.offset);
    if (other.earlier) this.earlier = (this.earlier ?? []).concat(other.earlier);
  }

  /** @internal */
  cell(index: number): number {
    return readCell(this.data, this.start + index * 4);
  }

  /** @internal */
  cells(first = 0, count = this.size >>> 2): number[] {
    const { data } = this;
    const cells = new Array<number>(count);
    for (let index = 0, at = this.start + first * 4; index < count; index++, at += 4) cells[index] = readCell(data, at);
    return cells;
  }

  /** @internal The terminated strings at the start of the value. */
  strings(): readonly string[] {
    if (this.knownStrings) return this.knownStrings;
    const { data } = this;
    const strings: string[] = [];
    for (let from = this.start, at = from, end = from + this.size; at < end; at++) {
      if (data[at] !== 0) continue;
      strings.push(decodeText(data, from, at));
      from = at + 1;
    }
    return (this.knownStrings = strings);
  }
}
