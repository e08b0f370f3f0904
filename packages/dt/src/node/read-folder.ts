import { opendirSync } from 'node:fs';
import { join } from 'node:path';
import { bootCpuOf } from '../build/link.js';
import { DtError } from '../errors.js';
import { LIMITS } from '../limits.js';
import { DeviceTree } from '../tree/device-tree.js';
import { internalize } from '../tree/names.js';
import type { DtNode } from '../tree/node.js';
import { labelFromSymbols } from '../tree/symbols.js';
import { fileError } from './file-errors.js';
import { readFile, statusOf } from './read-file.js';

/** A folder or a file, on disk or in an archive. */
export type FolderEntry = { readonly name: string } & (
  { readonly list: () => FolderEntry[] } | { readonly read: () => Uint8Array }
);

/**
 * Reads a tree as Linux shows it in `/proc/device-tree`: a folder for each node and a file for each property.
 * Names are sorted, unless `asListed` asks for dtc's result, which depends on the file system's order.
 */
export function readFolder(root: string, asListed = false): DeviceTree {
  if (!['#address-cells', 'compatible', 'name'].some((name) => statusOf(join(root, name))?.isFile())) {
    throw new DtError(`${root} is a folder, but not one like /proc/device-tree: it has no file named 'compatible'`);
  }
  const tree = readEntries(root, entriesOf(root), asListed);
  if (asListed) tree.bootCpu = bootCpuOf(tree.root);
  return tree;
}

export function readEntries(file: string, top: FolderEntry[], asListed = false): DeviceTree {
  const tree = new DeviceTree();
  tree.file = file;
  let items = 0;
  let bytes = 0;

  const read = (entries: FolderEntry[], node: DtNode, depth: number) => {
    if (depth > LIMITS.nodeDepth) throw new DtError(`${file}: nodes nest deeper than the limit of ${LIMITS.nodeDepth}`);
    for (const entry of asListed ? entries : entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      if ('list' in entry) read(entry.list(), node.appendChild(entry.name), depth + 1);
      // The kernel adds `name` to every node; it was not in the blob.
      else if (entry.name !== 'name') {
        const value = new Uint8Array(entry.read());
        node.appendProperty(internalize(entry.name)).store(value);
        bytes += value.length;
      }
      if (++items > LIMITS.items || bytes > LIMITS.valueBytes) {
        throw new DtError(
          `${file}: the folder passes the limit of ${LIMITS.items} entries or ${LIMITS.valueBytes >> 20} MiB`,
        );
      }
    }
  };
  read(top, tree.root, 0);
  labelFromSymbols(tree);
  return tree;
}

function entriesOf(path: string): FolderEntry[] {
  const entries: FolderEntry[] = [];
  try {
    const folder = opendirSync(path);
    for (let entry; (entry = folder.readSync());) {
      const { name } = entry;
      if (entry.isDirectory()) entries.push({ name, list: () => entriesOf(join(path, name)) });
      else if (entry.isFile()) entries.push({ name, read: () => readFile(join(path, name)) });
    }
    folder.closeSync();
  } catch (error) {
    throw fileError('read', path, error);
  }
  return entries;
}
