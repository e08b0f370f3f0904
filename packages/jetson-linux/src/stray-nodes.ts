import type { DtNode } from '@sdk/dt';
import { isTypoOf, unitAddressOf } from '@sdk/run';
import type { ExceptionTest } from './release.js';

/** NVIDIA's files are shared between chips and kernels, and so are full of overrides of nodes that are not there. */
export const leftOverOverride: ExceptionTest = ({ at: { node }, related }, { chipMap }) => {
  const target = related?.[0]?.at.node;
  if (!target) return undefined;
  return changesNothing(node, target) || isLeftOver(node, target, chipMap.blockOf(target) !== undefined)
    ? 'ignore'
    : undefined;
};

function isLeftOver(node: DtNode, target: DtNode, isModelled: boolean): boolean {
  // A table that others refer to, or a node that an overlay is to complete.
  if (
    !node.has('status') &&
    node.properties.length === 0 &&
    node.children.every(({ phandle }) => phandle !== undefined)
  )
    return true;
  const [address, meant] = [unitAddressOf(node), unitAddressOf(target)];
  if (address === undefined) return !node.enabled;
  if (meant === undefined) return false;
  // NVIDIA has renamed some blocks between kernels, and its files override both names.
  if (address === meant)
    return node.baseName !== target.baseName && !isModelled && !isTypoOf(node.baseName, target.baseName);
  // A short address is a mere position, and one of the same length is as likely a block that this tree leaves out.
  return meant.length < 4 || !isTypoOf(address, meant) || (address.length === meant.length && !isModelled);
}

/** Tuning tables apart, which are NVIDIA's to place. */
function changesNothing(node: DtNode, target: DtNode): boolean {
  return (
    node.children.every(({ name }) => name === 'prod-settings') &&
    node.properties.every(({ name, bytes }) =>
      name === 'status' ? node.enabled === target.enabled : bytes.join() === target.property(name)?.bytes.join(),
    )
  );
}
