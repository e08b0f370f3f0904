import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { DtError } from '../errors.js';
import { LIMITS } from '../limits.js';
import { DeviceTree } from '../tree/device-tree.js';
import { internalize } from '../tree/names.js';
import type { DtNode } from '../tree/node.js';
import { labelFromSymbols } from '../tree/symbols.js';
import { fileError } from './file-errors.js';
import { readFile, statusOf } from './read-file.js';

/** Reads a tree as Linux shows it in `/proc/device-tree`: a folder for each node and a file for each property. */
export function readFolder(root: string): DeviceTree {
  if (!['#address-cells', 'compatible', 'name'].some((name) => statusOf(join(root, name))?.isFile())) {
    throw new DtError(`${root} is a folder, but not one like /proc/device-tree: it has no file named 'compatible'`);
  }
  const tree = new DeviceTree();
  tree.file = root;
  let items = 0;
  let bytes = 0;

  const read = (folder: string, node: DtNode, depth: number) => {
    if (depth > LIMITS.nodeDepth) throw new DtError(`${root}: nodes nest deeper than the limit of ${LIMITS.nodeDepth}`);
    for (const entry of entriesOf(folder)) {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) read(path, node.appendChild(entry.name), depth + 1);
      // The kernel adds `name` to every node; it was not in the blob.
      else if (entry.isFile() && entry.name !== 'name') {
        const value = new Uint8Array(readFile(path));
        node.appendProperty(internalize(entry.name)).store(value);
        bytes += value.length;
      }
      if (++items > LIMITS.items || bytes > LIMITS.valueBytes) {
        throw new DtError(
          `${root}: the folder passes the limit of ${LIMITS.items} entries or ${LIMITS.valueBytes >> 20} MiB`,
        );
      }
    }
  };
  read(root, tree.root, 0);
  labelFromSymbols(tree);
  return tree;
}

function entriesOf(folder: string) {
  try {
    return readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch (error) {
    throw fileError('read', folder, error);
  }
}
