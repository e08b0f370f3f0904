import { hex, readCell } from '../bytes.js';
import { DtError } from '../errors.js';
import { LIMITS, TOO_MANY_ITEMS } from '../limits.js';
import { DeviceTree } from '../tree/device-tree.js';
import { internalize } from '../tree/names.js';
import type { DtNode } from '../tree/node.js';
import { labelFromSymbols } from '../tree/symbols.js';
import * as format from './format.js';
import { HEADER, HEADER_SIZE, padded, RESERVATION_SIZE } from './format.js';

/**
 * Reads a flattened tree (`.dtb`, `.dtbo`, `/sys/firmware/fdt`). Whatever follows it is ignored.
 * @throws DtError if it is truncated or malformed.
 */
export function readBlob(bytes: Uint8Array, options: { file?: string } = {}): DeviceTree {
  return new BlobReader(bytes, options.file ?? '<blob>').read();
}

/** As {@link readBlob}, for a blob that may hold a kernel too. The tree keeps `bytes`, which are not copied. */
export const readImage = (bytes: Uint8Array, file: string): DeviceTree => new BlobReader(bytes, file, true).read();

interface Block {
  start: number;
  end: number;
}

class BlobReader {
  private readonly tree = new DeviceTree();
  private readonly data: Uint8Array;
  private readonly propertyNames = new Map<number, string>();
  private nameBytes = 0;

  constructor(bytes: Uint8Array, file: string, isImage = false) {
    this.tree.file = file;
    if (!format.isBlob(bytes)) this.refuse(`not a device tree blob: it does not start with ${hex(format.MAGIC)}`);
    if (bytes.length < HEADER_SIZE) this.refuse(`the blob is truncated: ${bytes.length} bytes cannot hold its header`);
    const size = readCell(bytes, HEADER.totalSize);
    if (size > bytes.length) {
      this.refuse(`the blob is truncated: its header promises ${size} bytes, but there are ${bytes.length}`);
    }
    if (size < HEADER_SIZE) this.malformed(`its header gives a total size of ${size} bytes`);
    if (size > LIMITS.fileBytes && !isImage)
      this.refuse(`the blob is larger than the limit of ${LIMITS.fileBytes >> 20} MiB`);
    const view = new Uint8Array(bytes.buffer, bytes.byteOffset, size);
    // A copy, so that the caller may reuse its buffer.
    this.data = isImage ? view : view.slice();
  }

  read(): DeviceTree {
    const field = (offset: number) => readCell(this.data, offset);
    const version = field(HEADER.version);
    if (version < format.OLDEST_VERSION || field(HEADER.compatibleVersion) > format.VERSION) {
      this.refuse(`the blob has format version ${version}; only 16, 17 and those compatible with them can be read`);
    }
    const structureSize = version >= 17 ? field(HEADER.structureSize) : undefined;
    this.tree.bootCpu = field(HEADER.bootCpu);
    this.readReservations(this.block('memory reservation', field(HEADER.reservationsOffset)));
    const structure = this.block('structure', field(HEADER.structureOffset), structureSize);
    this.refuseIfTooLarge(structure);
    this.readStructure(structure, this.block('strings', field(HEADER.stringsOffset), field(HEADER.stringsSize)));
    labelFromSymbols(this.tree);
    return this.tree;
  }

  private block(what: string, start: number, size = Math.max(0, this.data.length - start)): Block {
    if (start < HEADER_SIZE || start + size > this.data.length) {
      this.malformed(`its ${what} block, ${size} bytes at ${hex(start)}, lies outside it`);
    }
    return { start, end: start + size };
  }

  private readReservations({ start, end }: Block): void {
    const view = new DataView(this.data.buffer, this.data.byteOffset);
    for (let at = start; ; at += RESERVATION_SIZE) {
      if (at + RESERVATION_SIZE > end) this.malformed('its memory reservations have no end');
      const address = view.getBigUint64(at);
      const size = view.getBigUint64(at + 8);
      if (address === 0n && size === 0n) return;
      if (this.tree.reservations.push({ address, size }) > LIMITS.items) this.refuse(TOO_MANY_ITEMS);
    }
  }

  /** Counts first, since making a million nodes only to refuse them takes seconds. */
  private refuseIfTooLarge({ start, end }: Block): void {
    const { data } = this;
    for (let at = start, items = 0; at + 4 <= end;) {
      const token = readCell(data, at);
      at += 4;
      if (token === format.END_NODE || token === format.NOP) continue;
      if (token === format.PROPERTY) at += 8 + 4 * Math.ceil(readCell(data, at) / 4);
      else if (token === format.BEGIN_NODE && data.includes(0, at)) at += padded(data.indexOf(0, at) + 1 - at);
      else return;
      if (++items > LIMITS.items) this.refuse(TOO_MANY_ITEMS);
    }
  }

  private readStructure({ start, end }: Block, strings: Block): void {
    const { data } = this;
    const open: DtNode[] = [];
    let items = 0;
    for (let at = start; ;) {
      if (at + 4 > end) this.malformed('its structure block stops before the end of the tree');
      const token = readCell(data, at);
      const node = open.at(-1);
      at += 4;
      if (token === format.NOP) continue;
      if (token === format.END && !node && items > 0) return;
      if (token !== format.END_NODE) items++;

      if (token === format.BEGIN_NODE && (node || items === 1)) {
        if (open.length > LIMITS.nodeDepth) this.refuse(`nodes nest deeper than the limit of ${LIMITS.nodeDepth}`);
        const name = this.nameAt(at, end);
        if (node && (name === '' || name.includes('/'))) this.malformed(`${node.path} has a child named '${name}'`);
        open.push(node ? node.appendChild(name) : this.tree.root);
        at += padded(name.length + 1);
      } else if (token === format.END_NODE && node) {
        open.pop();
      } else if (token === format.PROPERTY && node) {
        const size = readCell(data, at);
        if (at + 8 + size > end) this.malformed(`a property of ${node.path} runs past the structure block`);
        node.appendProperty(this.propertyName(readCell(data, at + 4), strings)).store(data, at + 8, size);
        at += 8 + padded(size);
      } else {
        this.malformed(`token ${hex(token)} at ${hex(at - 4)} does not belong ${node ? `in ${node.path}` : 'there'}`);
      }
    }
  }

  private propertyName(offset: number, strings: Block): string {
    let name = this.propertyNames.get(offset);
    if (name === undefined) {
      name = internalize(this.nameAt(strings.start + offset, strings.end));
      if (name === '') this.malformed('a property has no name');
      this.propertyNames.set(offset, name);
    }
    return name;
  }

  /** One character a byte, so that any name is written back as it was. */
  private nameAt(start: number, end: number): string {
    const codes: number[] = [];
    for (let at = start; at < end; at++) {
      if (this.data[at] === 0) return String.fromCharCode(...codes);
      if (codes.push(this.data[at]!) > LIMITS.nameLength) {
        this.refuse(`the name at ${hex(start)} is longer than the limit of ${LIMITS.nameLength} characters`);
      }
      // Names may overlap, so the size of the blob does not bound them.
      if (++this.nameBytes > LIMITS.valueBytes)
        this.refuse(`its names pass the limit of ${LIMITS.valueBytes >> 20} MiB`);
    }
    return this.malformed(`the name at ${hex(start)} runs past the end of its block`);
  }

  private malformed(problem: string): never {
    this.refuse(`the blob is malformed: ${problem}`);
  }

  private refuse(problem: string): never {
    throw new DtError(`${this.tree.file}: ${problem}`);
  }
}
