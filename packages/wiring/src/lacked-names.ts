// Tells a name that the tree lacks, which is a finding, from a slip of the pen, which is a mistake in the file.
import { closestName, type DeviceTree, type DtNode } from '@sdk/dt';
import {
  declaredEnableOf,
  findNode,
  isPlainSwitch,
  isTypoOf,
  looksLikeRegulator,
  separateHubsOf,
  type BoardDescription,
  type WiredPin,
} from '@sdk/run';
import { isSamePad } from './gpio-lines.js';

const namesOf = (node: DtNode) => [...node.labels, node.name, node.path];
const lettersOf = (name: string) => name.replace(/\d/g, '');
const folded = (name: string) => name.toLowerCase().replaceAll('-', '_');

/** `vbus1` is another rail than `vbus2`, and so is one whose name is two letters off, as `vcc5v0_usb` from `vcc5v0_hub`. */
const isSlip = (name: string, near: string) =>
  folded(name) === folded(near) || (isTypoOf(folded(name), folded(near)) && lettersOf(name) !== lettersOf(near));

/** Undefined unless the tree lacks the name. `near` is the name of one of `others` that is like it. */
function absenceOf(tree: DeviceTree, written: string, others: readonly DtNode[]) {
  const name = written.trim().replace(/^&/, '');
  const { problem } = findNode(tree, name);
  // A name may also fit several nodes, or be a label that a blob has not kept.
  if (!problem?.startsWith('the tree has no node')) return undefined;
  if (!name.startsWith('/') && !tree.nodes().some(({ labels }) => labels.length > 0)) return undefined;
  const slash = name.lastIndexOf('/');
  if (slash >= 0 && tree.find(name.slice(0, slash) || '/')?.deletionOf(name.slice(slash + 1)))
    return { near: undefined };
  const near = closestName(name, others.flatMap(namesOf));
  return near !== undefined && isSlip(name, near) ? undefined : { near };
}

/**
 * Undefined for a name that is looked up like any other. Otherwise the tree has no such node, and `node` is the
 * regulator that it has on the same line under another name, if any. `spokenFor` are those that the file names rightly.
 */
export function lookUpRail(
  tree: DeviceTree,
  name: string,
  spokenFor: ReadonlySet<DtNode>,
  enable?: 'always-on' | WiredPin,
): { node: DtNode | undefined; near: string | undefined } | undefined {
  if (findNode(tree, name).node) return undefined;
  const isRail = (node: DtNode) => isPlainSwitch(node) || (enable === undefined && looksLikeRegulator(node));
  const others = tree.nodes().filter((node) => isRail(node) && !spokenFor.has(node));
  const absence = absenceOf(tree, name, others);
  const pin = enable === 'always-on' ? undefined : enable;
  const node = pin && others.find((each) => each.enabled && isSamePad(pin, declaredEnableOf(each)));
  const isMeant = absence?.near !== undefined && node !== undefined && namesOf(node).includes(absence.near);
  return absence && !isMeant ? { node, near: absence.near } : undefined;
}

export function isLackedHub(board: BoardDescription, name: string, listed: readonly string[]): boolean {
  const { tree } = board;
  const spokenFor = listed.map((each) => findNode(tree, each).node);
  return (
    absenceOf(
      tree,
      name,
      separateHubsOf(board).filter((node) => !spokenFor.includes(node)),
    ) !== undefined
  );
}
