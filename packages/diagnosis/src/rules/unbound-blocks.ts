import { listOf, treeEdit, type Finding } from '@sdk/core';
import { enabledWith, isTypoOf, type Rule, type Run } from '@sdk/run';

/** An enabled node at the address of a block of the chip, under a `compatible` that is not that block's. */
function* check(run: Run): Iterable<Finding> {
  const { chipMap, tree } = run;
  if (chipMap.blocks.length === 0) return;
  for (const node of enabledWith(run, 'reg')) {
    const block = chipMap.blockOf(node) ? undefined : chipMap.blockAt(node);
    const owner = run.kernel.topology.ownerOf(node);
    if (!block || (owner?.node === node && owner.driver?.isMissing)) continue;
    const names = block.compatible ?? [];
    const right = names.find((name) => tree.root.compatible.some((chip) => name.startsWith(`${chip}-`))) ?? names[0];
    // Some blocks share their first address with another node, which has the rest of the registers.
    if (right === undefined || chipMap.nodeOf(block.name)?.enabled) continue;

    const common = { at: { node, property: 'compatible' }, affects: [node] };
    // Another chip's number is a vendor's way of naming, not a typo.
    const isTypo = node.compatible.some(
      (name) => isTypoOf(name, right) && name.replace(/[\dx]/g, '') !== right.replace(/[\dx]/g, ''),
    );
    if (node.compatible.length === 0 || isTypo) {
      yield {
        id: 'wrong-compatible',
        severity: 'warning',
        message: `${node.name} is this chip's ${block.name} block, but no driver binds to it ${isTypo ? `as "${node.compatible[0]}"` : 'without a compatible'}`,
        fix: `set compatible = "${right}"`,
        candidates: [[treeEdit.set(node, 'compatible', right)]],
        ...common,
      };
    } else {
      yield {
        id: 'assumed-binding',
        severity: 'note',
        message: `${node.name} is assumed, not simulated: it is the ${block.name} block, but as ${listOf(node.compatible.map((name) => `"${name}"`))}, not "${right}"`,
        ...common,
      };
    }
  }
}

export const unboundBlocks: Rule = { check };
