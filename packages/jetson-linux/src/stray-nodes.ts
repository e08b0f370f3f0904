import type { DtNode } from '@sdk/dt';
import { isTypoOf, unitAddressOf } from '@sdk/run';
import type { ExceptionTest } from './release.js';

const LEFT_OVER = { because: "NVIDIA's files also override blocks that a tree does not have" };

/** NVIDIA's files are shared between chips and kernels, and so are full of overrides of nodes that are not there. */
export const leftOverOverride: ExceptionTest = ({ at: { node }, related }, { chipMap }) => {
  const target = related?.[0]?.at.node;
  if (!target) return undefined;
  if (changesNothing(node, target)) return 'ignore';

  const [address, meant] = [unitAddressOf(node), unitAddressOf(target)];
  if (address === undefined && !node.enabled) return LEFT_OVER;
  if (address === undefined || meant === undefined || address === meant) return undefined;
  // An address of the same length is as likely that of a block which this tree leaves out.
  const isTypo = isTypoOf(address, meant) && (address.length !== meant.length || chipMap.blockOf(target) !== undefined);
  return isTypo ? undefined : LEFT_OVER;
};

/** Tuning tables apart, which are NVIDIA's to place. */
function changesNothing(node: DtNode, target: DtNode): boolean {
  return (
    node.children.every(({ name }) => name === 'prod-settings') &&
    node.properties.every(({ name, bytes }) =>
      name === 'status' ? node.enabled === target.enabled : bytes.join() === target.property(name)?.bytes.join(),
    )
  );
}
