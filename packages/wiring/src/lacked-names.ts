// Tells a name that the tree lacks, which is a finding, from a slip of the pen, which is a mistake in the file.
import { closestName, type DeviceTree, type DtNode } from '@sdk/dt';
import {
  declaredEnableOf,
  findNode,
  isPlainSwitch,
  looksLikeRegulator,
  separateHubsOf,
  type BoardDescription,
  type WiredPin,
} from '@sdk/run';
import { isSamePad } from './gpio-lines.js';

const namesOf = (node: DtNode) => [...node.labels, node.name, node.path];
const lettersOf = (name: string) => name.replace(/\d/g, '');

/** `vbus1` is not a typo for `vbus2`, and nor is the name of a node that the source deletes. */
function absenceOf(tree: DeviceTree, written: string, unclaimed: readonly DtNode[]) {
  const name = written.trim().replace(/^&/, '');
  const { problem } = findNode(tree, name);
  const hasLabels = tree.nodes().some(({ labels }) => labels.length > 0);
  // A name may also fit several nodes, or be a label that a blob has not kept.
  if (!problem?.startsWith('the tree has no node') || (!hasLabels && !name.startsWith('/'))) return undefined;
  const near = closestName(name, unclaimed.flatMap(namesOf));
  const slash = name.lastIndexOf('/');
  const wasDeleted = slash >= 0 && tree.find(name.slice(0, slash) || '/')?.deletionOf(name.slice(slash + 1));
  const isTypo = near !== undefined && lettersOf(near) !== lettersOf(name) && !wasDeleted;
  return isTypo ? undefined : { near };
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
  const unclaimed = tree
    .nodes()
    .filter((node) => (isPlainSwitch(node) || looksLikeRegulator(node)) && !spokenFor.has(node));
  const absence = absenceOf(tree, name, unclaimed);
  const pin = enable === 'always-on' ? undefined : enable;
  const node = pin && unclaimed.find((each) => each.enabled && isSamePad(pin, declaredEnableOf(each)));
  return absence && { node, near: absence.near };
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
