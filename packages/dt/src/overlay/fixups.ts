import type { DeviceTree } from '../tree/device-tree.js';
import type { DtNode } from '../tree/node.js';
import type { DtProperty } from '../tree/property.js';

/** A cell of an overlay that holds a phandle: that of a label of the base, or else of one of its own nodes. */
export interface Fixup {
  readonly property: DtProperty;
  readonly byte: number;
  readonly label: string | undefined;
}

export const FIXUP_TABLES = ['__fixups__', '__local_fixups__'];

/** Reads `__fixups__` and `__local_fixups__`, telling `malformed` of each entry that points at nothing. */
export function fixupsOf({ root }: DeviceTree, malformed: (problem: string) => void): Fixup[] {
  const fixups: Fixup[] = [];
  const add = (property: DtProperty | undefined, byte: number, label: string | undefined, entry: string) => {
    if (property && byte + 4 <= property.size) fixups.push({ property, byte, label });
    else malformed(`its fixup '${entry}' points at no cell`);
  };

  for (const table of root.child('__fixups__')?.properties ?? []) {
    for (const entry of table.strings()) {
      const [, path = '', name = '', byte] = /^(\/[^:]*):([^:]+):(\d+)$/.exec(entry) ?? [];
      add(root.descend(path)?.property(name), Number(byte), table.name, entry);
    }
  }
  const walk = (table: DtNode, node: DtNode | undefined) => {
    for (const offsets of table.properties) {
      const property = node?.property(offsets.name);
      for (const byte of offsets.cells()) add(property, byte, undefined, `${table.path}:${offsets.name}:${byte}`);
    }
    for (const child of table.children) walk(child, node?.childLike(child.name));
  };
  const local = root.child('__local_fixups__');
  if (local) walk(local, root);
  return fixups;
}
