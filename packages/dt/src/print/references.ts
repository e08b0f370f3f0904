import { readCell } from '../bytes.js';
import { FIXUP_TABLES, fixupsOf } from '../overlay/fixups.js';
import type { DeviceTree } from '../tree/device-tree.js';
import { isPhandleName, LABEL } from '../tree/names.js';
import type { DtNode } from '../tree/node.js';
import type { DtProperty } from '../tree/property.js';
import { layoutOf } from './layout.js';

/** A node, or, in an overlay, a label of its base. */
export type Target = DtNode | string;

/** The phandles in a value, by byte offset. */
export type Targets = ReadonlyMap<number, Target>;

const NO_TARGETS: Targets = new Map();

const isExplicitPhandle = ({ name, origin }: DtProperty) => isPhandleName(name) && origin !== undefined;

/** Tells which cells of a tree are phandles: from the source or the fixups if it can, else from the bindings. */
export class References {
  /** Whether the tree's fixup tables are understood, and so are said in full by the references. */
  readonly replacesFixups: boolean;
  private readonly fixups: Map<DtProperty, Map<number, Target>> | undefined;

  private spellsPhandles: boolean | undefined;

  constructor(private readonly tree: DeviceTree) {
    const hasFixups = FIXUP_TABLES.some((name) => tree.root.child(name));
    const fixups = hasFixups ? this.readFixups() : undefined;
    this.replacesFixups = fixups !== undefined;
    if (hasFixups || tree.isOverlay) this.fixups = fixups ?? new Map();
  }

  in(property: DtProperty): Targets {
    if (this.fixups) return this.fixups.get(property) ?? NO_TARGETS;
    if (isPhandleName(property.name)) return NO_TARGETS;
    const bytes =
      property.phandleCells?.map(({ byte }) => byte) ?? layoutOf(property)?.phandles.map((cell) => cell * 4);
    if (!bytes?.length) return NO_TARGETS;
    const targets = new Map<number, Target>();
    for (const byte of bytes) {
      const node = this.nodeAt(property, byte);
      if (node) targets.set(byte, node);
    }
    return targets;
  }

  /** Whether every phandle in the property is known for certain. */
  isCertainOf(property: DtProperty): boolean {
    if (this.fixups ?? property.phandleCells ?? layoutOf(property)) return true;
    // Source that never spells out a phandle has no way to use one but by a reference.
    this.spellsPhandles ??= this.tree.nodes().some((node) => node.properties.some(isExplicitPhandle));
    return property.origin !== undefined && !this.spellsPhandles;
  }

  nodeAt({ data, start }: DtProperty, byte: number): DtNode | undefined {
    return this.tree.byPhandle(readCell(data, start + byte));
  }

  private readFixups() {
    let sound = true;
    const found = new Map<DtProperty, Map<number, Target>>();
    for (const { property, byte, label } of fixupsOf(this.tree, () => (sound = false))) {
      const targets = found.get(property) ?? new Map<number, Target>();
      const target = label ?? this.nodeAt(property, byte);
      const overlaps = [-3, -2, -1, 0, 1, 2, 3].some((step) => targets.has(byte + step));
      if (!target || overlaps || (label && (!LABEL.test(label) || this.tree.labelIndex().has(label)))) return undefined;
      found.set(property, targets.set(byte, target));
    }
    return sound ? found : undefined;
  }
}
