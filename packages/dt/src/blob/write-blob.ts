import { copyBytes, writeCell } from '../bytes.js';
import { DtError } from '../errors.js';
import { LIMITS } from '../limits.js';
import type { DeviceTree } from '../tree/device-tree.js';
import type { DtNode } from '../tree/node.js';
import * as format from './format.js';
import { HEADER, HEADER_SIZE, padded, RESERVATION_SIZE } from './format.js';
import { StringTable } from './string-table.js';

/** Room for a bootloader to edit a blob in, and its header, as dtc's flags ask for them. */
export interface BlobOptions {
  /** Empty memory reservation entries, like `-R`. */
  spareReservations?: number;
  /** Free bytes at the end, like `-p`. */
  padding?: number;
  /** Like `-S`. */
  minimumSize?: number;
  /** What the size must be a multiple of, like `-a`. */
  alignment?: number;
  /** Like `-b`. */
  bootCpu?: number;
}

export function writeBlob(tree: DeviceTree, options: BlobOptions): Uint8Array {
  const { spareReservations = 0, padding = 0, minimumSize = 0, alignment = 1, bootCpu = tree.bootCpu } = options;
  const strings = new StringTable();
  const nameOffsets: number[] = [];
  const structureOffset = HEADER_SIZE + (tree.reservations.length + spareReservations + 1) * RESERVATION_SIZE;
  const structureSize = measure(tree.root, strings, nameOffsets) + 4;
  const stringsOffset = structureOffset + structureSize;
  const unaligned = Math.max(stringsOffset + strings.size + padding, minimumSize);
  const size = alignment > 1 ? Math.ceil(unaligned / alignment) * alignment : unaligned;
  if (size > LIMITS.imageBytes) throw new DtError(`the blob would pass the limit of ${LIMITS.imageBytes >> 20} MiB`);
  const blob = new Uint8Array(size);

  const view = new DataView(blob.buffer);
  view.setUint32(HEADER.magic, format.MAGIC);
  view.setUint32(HEADER.totalSize, blob.length);
  view.setUint32(HEADER.structureOffset, structureOffset);
  view.setUint32(HEADER.stringsOffset, stringsOffset);
  view.setUint32(HEADER.reservationsOffset, HEADER_SIZE);
  view.setUint32(HEADER.version, format.VERSION);
  view.setUint32(HEADER.compatibleVersion, format.OLDEST_VERSION);
  view.setUint32(HEADER.bootCpu, bootCpu);
  view.setUint32(HEADER.stringsSize, strings.size);
  view.setUint32(HEADER.structureSize, structureSize);
  tree.reservations.forEach(({ address, size }, index) => {
    view.setBigUint64(HEADER_SIZE + index * RESERVATION_SIZE, address);
    view.setBigUint64(HEADER_SIZE + index * RESERVATION_SIZE + 8, size);
  });

  view.setUint32(writeNode(tree.root, blob, structureOffset, nameOffsets.reverse()), format.END);
  strings.writeTo(blob, stringsOffset);
  return blob;
}

function measure(node: DtNode, strings: StringTable, nameOffsets: number[]): number {
  let size = 8 + padded(node.name.length + 1);
  for (const property of node.propertyList) {
    size += 12 + padded(property.size);
    nameOffsets.push(strings.offsetOf(property.name));
  }
  for (const child of node.childList) size += measure(child, strings, nameOffsets);
  return size;
}

function writeNode(node: DtNode, blob: Uint8Array, at: number, nameOffsets: number[]): number {
  const { name } = node;
  blob[at + 3] = format.BEGIN_NODE;
  for (let index = 0; index < name.length; index++) blob[at + 4 + index] = name.charCodeAt(index);
  at += 4 + padded(name.length + 1);

  for (const { data, start, size } of node.propertyList) {
    blob[at + 3] = format.PROPERTY;
    writeCell(blob, at + 4, size);
    writeCell(blob, at + 8, nameOffsets.pop()!);
    copyBytes(data, start, size, blob, at + 12);
    at += 12 + padded(size);
  }
  for (const child of node.childList) at = writeNode(child, blob, at, nameOffsets);
  blob[at + 3] = format.END_NODE;
  return at + 4;
}
