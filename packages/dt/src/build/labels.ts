import { closestName } from '../closest-name.js';
import { LIMITS } from '../limits.js';
import { formatLocation, type SourceLocation } from '../location.js';
import type { Statement } from '../parse/statement.js';
import { didYouMean, type Problems } from '../source/problems.js';
import type { DtNode } from '../tree/node.js';
import type { DtProperty } from '../tree/property.js';
import type { PlacedText } from './placed-text.js';

/** One place where a label was put on a node, on a property, or inside a value. */
interface Use {
  readonly node: DtNode;
  readonly property: DtProperty | undefined;
  readonly inValue: boolean;
  readonly origin: PlacedText;
  readonly statement: Statement;
  /** The deletion that took it away. */
  removedBy: (() => SourceLocation) | undefined;
  /** The other uses of the label that were in force at the time, oldest first. */
  readonly rivals: readonly Use[] | undefined;
  /** Sorts as the node stands in the tree. */
  position: string | undefined;
}

/** The labels of a tree that is being compiled, and the references to them. */
export class Labels {
  private readonly uses = new Map<string, Use>();
  private readonly repeated = new Set<string>();
  private readonly ofProperties = new Map<DtProperty, Use[]>();
  private readonly reported = new Set<string>();
  /** The lists of nodes that lost labels. A label that comes back takes its old place. */
  private readonly formerLists = new Map<DtNode, readonly string[]>();

  constructor(
    private readonly root: DtNode,
    private readonly problems: Problems,
  ) {}

  addToNode(node: DtNode, labels: readonly string[], fresh: boolean, origin: PlacedText, statement: Statement): void {
    const old = node.labelList;
    for (let index = 0; index < labels.length; index++) {
      const label = labels[index]!;
      if (!old.includes(label)) this.record(label, node, undefined, false, origin, statement);
    }
    if (fresh) {
      node.labelList = labels;
      return;
    }
    // The order shows in `__symbols__`: dtc puts each later label in front.
    const former = this.formerLists.get(node);
    const known = former ?? old;
    const all = [...labels.filter((label) => !known.includes(label)).reverse(), ...known];
    if (former) this.formerLists.set(node, all);
    node.labelList = all.filter((label) => old.includes(label) || labels.includes(label));
  }

  addToProperty(property: DtProperty, origin: PlacedText, statement: Statement): void {
    const uses = this.ofProperties.get(property) ?? [];
    this.ofProperties.set(property, uses);
    const add = (label: string, inValue: boolean) =>
      uses.push(this.record(label, property.node, property, inValue, origin, statement));
    for (const label of statement.labels ?? []) add(label, false);
    for (const label of statement.extras?.valueLabels ?? []) add(label, true);
  }

  removeFromNode(node: DtNode, removedBy: () => SourceLocation): void {
    if (node.labelList.length === 0) return;
    for (const label of node.labelList) {
      const use = liveUses(this.uses.get(label)).find((other) => other.node === node && !other.property);
      if (use) use.removedBy = removedBy;
    }
    if (!this.formerLists.has(node)) this.formerLists.set(node, node.labelList);
    node.labelList = [];
  }

  removeFromProperty(property: DtProperty, removedBy: () => SourceLocation): void {
    if (this.ofProperties.size === 0) return;
    for (const use of this.ofProperties.get(property) ?? []) use.removedBy = removedBy;
    this.ofProperties.delete(property);
  }

  /** dtc counts a node as labelled even if its labels were deleted. */
  wasEverOn(node: DtNode): boolean {
    return node.labelList.length > 0 || this.formerLists.has(node);
  }

  /** The node that `label`, `/a/path` or `label/a/path` stands for. */
  resolve(target: string): DtNode | undefined {
    const use = this.uses.get(target);
    if (use) return use.rivals ? firstInTree(use) : isLive(use) && !use.property ? use.node : undefined;
    if (!target.includes('/')) return undefined;

    const [label, ...names] = target.split('/');
    let node = label ? this.resolve(label) : this.root;
    for (const name of names) if (name) node = node && liveChild(node, name);
    return node;
  }

  reportUnknown(target: string, location: SourceLocation): void {
    if (this.reported.has(target)) return;
    this.reported.add(target);
    const [label = '', ...names] = target.split('/');
    let node = label ? this.resolve(label) : this.root;
    if (!node) {
      const deletion = this.uses.get(label)?.removedBy?.();
      const live = [...this.uses.keys()].filter((name) => this.resolve(name));
      const hint = deletion
        ? `its node was deleted at ${formatLocation(deletion)}`
        : didYouMean(closestName(label, live));
      return this.problems.add(`no node has the label '${label}'`, location, hint);
    }
    for (const name of names.filter(Boolean)) {
      const child: DtNode | undefined = liveChild(node, name);
      if (!child) {
        const siblings = node.children.filter(({ deleted }) => !deleted);
        const meant =
          siblings.find(({ baseName }) => baseName === name)?.name ??
          closestName(
            name,
            siblings.map((sibling) => sibling.name),
          );
        return this.problems.add(
          `no node is at '${target}': ${node.path} has no child '${name}'`,
          location,
          didYouMean(meant),
        );
      }
      node = child;
    }
  }

  reportDuplicates(): void {
    for (const label of this.repeated) {
      const [first, last] = liveUses(this.uses.get(label));
      if (!first || !last) continue;
      const owner = first.property ? `'${first.property.name}' of ${first.node.path}` : first.node.path;
      const message = `duplicate label '${label}': it is already on ${owner}`;
      this.problems.add(message, locate(label, last), `it was first used at ${formatLocation(locate(label, first))}`);
    }
  }

  private record(
    label: string,
    node: DtNode,
    property: DtProperty | undefined,
    inValue: boolean,
    origin: PlacedText,
    statement: Statement,
  ): Use {
    const previous = this.uses.get(label);
    // A property may repeat its own label.
    const others =
      previous && liveUses(previous).filter((use) => inValue || use.inValue || !property || use.property !== property);
    const rivals = others?.length ? others : undefined;
    if (rivals) this.repeated.add(label);
    if (rivals && rivals.length >= LIMITS.nodesPerLabel) {
      this.reportDuplicates();
      this.problems.throwIfAny();
    }
    const use = { node, property, inValue, origin, statement, removedBy: undefined, rivals, position: undefined };
    this.uses.set(label, use);
    return use;
  }
}

const isLive = (use: Use) => !use.removedBy && (!use.inValue || use.property?.statement === use.statement);

const liveUses = (last: Use | undefined) => (last ? [...(last.rivals ?? []), last].filter(isLive) : []);

/** A label may be on two nodes for a while, so long as one is deleted in the end. Until then the first has it. */
function firstInTree(last: Use): DtNode | undefined {
  const path = (node: DtNode): string =>
    node.parent ? path(node.parent) + String(node.parent.children.indexOf(node)).padStart(8) : '';
  const position = (use: Use) => (use.position ??= path(use.node));
  const uses = liveUses(last).filter((use) => !use.property);
  return uses.sort((a, b) => (position(a) < position(b) ? -1 : 1))[0]?.node;
}

function liveChild(node: DtNode, name: string): DtNode | undefined {
  const child = node.child(name);
  return child?.deleted ? node.children.find((other) => other.name === name && !other.deleted) : child;
}

function locate(label: string, { origin, statement, inValue }: Use): SourceLocation {
  const { text } = origin;
  const at = inValue ? text.indexOf(`${label}:`, statement.offset) : text.lastIndexOf(`${label}:`, statement.offset);
  return origin.locate(at, label.length);
}
