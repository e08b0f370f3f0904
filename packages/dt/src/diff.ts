import { hex } from './bytes.js';
import type { SourceLocation } from './location.js';
import { FIXUP_TABLES } from './overlay/fixups.js';
import { holdsAddresses, isQuantity } from './print/conventions.js';
import { formatValue } from './print/format-value.js';
import { References, type Target } from './print/references.js';
import type { DeviceTree } from './tree/device-tree.js';
import { isPhandleName } from './tree/names.js';
import type { DtNode } from './tree/node.js';
import type { DtProperty } from './tree/property.js';

/** What one tree has at the place of a difference. */
export interface DifferenceSide {
  /** As source, with references written as paths; undefined if this tree has nothing there. */
  readonly text: string | undefined;
  /** The line that sets it or, if it is absent, the line that deleted it. */
  readonly location: SourceLocation | undefined;
}

/** One node or property that differs between two trees. */
export interface Difference {
  readonly kind: 'added' | 'removed' | 'changed';
  readonly path: string;
  /** Undefined for a whole node, which is one difference however much it holds, and for a `/memreserve/`. */
  readonly property: string | undefined;
  readonly before: DifferenceSide;
  readonly after: DifferenceSide;
}

/** What differs between two trees. */
export interface TreeDiff {
  readonly differences: readonly Difference[];
  /**
   * Properties of the second tree, of no known binding, that were taken to be unchanged because each number that
   * differs is the phandle of the same node in both trees.
   */
  readonly assumedRenumbered: readonly DtProperty[];
}

/** Compares two trees, ignoring the numbers of phandles, the order of nodes and properties, and labels. */
export function diffTrees(before: DeviceTree, after: DeviceTree): TreeDiff {
  const comparison = new Comparison(new References(before), new References(after));
  comparison.reservations(before, after);
  comparison.nodes(before.root, after.root);
  return { differences: comparison.differences, assumedRenumbered: comparison.assumed };
}

const ABSENT: DifferenceSide = { text: undefined, location: undefined };
const TABLES = ['__symbols__', ...FIXUP_TABLES];

const spellTarget = (target: Target) => (typeof target === 'string' ? `&${target}` : `&{${target.path}}`);

const namesIn = (a: readonly { name: string }[], b: readonly { name: string }[]) =>
  new Set([...a, ...b].map(({ name }) => name));

class Comparison {
  readonly differences: Difference[] = [];
  readonly assumed: DtProperty[] = [];

  constructor(
    private readonly old: References,
    private readonly fresh: References,
  ) {}

  reservations(before: DeviceTree, after: DeviceTree): void {
    const spell = ({ reservations }: DeviceTree) =>
      new Set(reservations.map(({ address, size }) => `/memreserve/ ${hex(address)} ${hex(size)};`));
    const [a, b] = [spell(before), spell(after)];
    for (const text of a) if (!b.has(text)) this.add('/', undefined, { text, location: undefined }, ABSENT);
    for (const text of b) if (!a.has(text)) this.add('/', undefined, ABSENT, { text, location: undefined });
  }

  nodes(a: DtNode, b: DtNode): void {
    for (const name of namesIn(a.properties, b.properties)) {
      if (isPhandleName(name)) continue;
      const [first, second] = [a.property(name), b.property(name)];
      const byte = first && second ? this.firstChange(first, second) : 0;
      if (byte === undefined) continue;
      this.add(a.path, name, propertySide(a, name, byte, this.old), propertySide(b, name, byte, this.fresh));
    }
    for (const name of namesIn(a.children, b.children)) {
      if (!a.parent && TABLES.includes(name)) continue;
      const [first, second] = [a.child(name), b.child(name)];
      if (first && second) this.nodes(first, second);
      else this.add((first ?? second)!.path, undefined, nodeSide(a, name), nodeSide(b, name));
    }
  }

  /** The offset of the first byte that means something else. */
  private firstChange(a: DtProperty, b: DtProperty): number | undefined {
    const [oldTargets, newTargets] = [this.old.in(a), this.fresh.in(b)];
    const shared = Math.min(a.size, b.size);
    let mayGuess: boolean | undefined;
    let guessed = false;
    for (let byte = 0; byte < shared;) {
      const whole = byte + 4 <= shared;
      const [oldTarget, newTarget] = [oldTargets.get(byte), newTargets.get(byte)];
      if (whole && (oldTarget ?? newTarget)) {
        const [from, to] = [oldTarget ?? this.old.nodeAt(a, byte), newTarget ?? this.fresh.nodeAt(b, byte)];
        if (!from || !to || spellTarget(from) !== spellTarget(to)) return byte;
        byte += 4;
      } else if (a.data[a.start + byte] === b.data[b.start + byte]) byte++;
      else {
        const cell = byte & ~3;
        mayGuess ??= this.mayHidePhandles(a, b);
        const from = mayGuess ? this.old.nodeAt(a, cell) : undefined;
        if (!from || from.path !== this.fresh.nodeAt(b, cell)?.path) return byte;
        guessed = true;
        byte = cell + 4;
      }
    }
    if (a.size !== b.size) return shared;
    if (guessed) this.assumed.push(b);
    return undefined;
  }

  private mayHidePhandles(a: DtProperty, b: DtProperty): boolean {
    if (a.size !== b.size || a.size % 4 || isQuantity(a.name) || holdsAddresses(a.name)) return false;
    return !this.old.isCertainOf(a) && !this.fresh.isCertainOf(b);
  }

  private add(path: string, property: string | undefined, before: DifferenceSide, after: DifferenceSide): void {
    const kind = before.text === undefined ? 'added' : after.text === undefined ? 'removed' : 'changed';
    this.differences.push({ kind, path, property, before, after });
  }
}

function propertySide(node: DtNode, name: string, byte: number, references: References): DifferenceSide {
  const property = node.property(name);
  if (!property) return { text: undefined, location: node.deletionOf(name) };
  const parts = formatValue(property, references.in(property), spellTarget);
  const text = parts.length > 0 ? `${name} = ${parts.join(', ')};` : `${name};`;
  return { text, location: property.locationAt(byte) ?? property.locations.at(-1) };
}

function nodeSide(parent: DtNode, name: string): DifferenceSide {
  const node = parent.child(name);
  return node
    ? { text: `${name} { ... };`, location: node.locations[0] }
    : { text: undefined, location: parent.deletionOf(name) };
}
