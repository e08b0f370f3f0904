import { referenceTo, siteOf, treeEdit, type Finding } from '@sdk/core';
import type { Rule, Run } from '@sdk/run';

/** The two ports are wired to their own PHYs, and Linux starts whichever the tree names. */
function* check({ chip, chipMap, kernel, enabledNodes }: Run): Iterable<Finding> {
  if (chip?.name !== 'imx8mp') return;
  for (const port of [1, 2]) {
    const [node, right] = [chipMap.nodeOf(`usb${port}`), chipMap.nodeOf(`usb${port}-phy`)];
    if (!node || !right || !enabledNodes.has(node)) continue;
    const links = kernel.topology.linksOf(node).filter(({ kind }) => kind === 'phy');
    const wrong = links.find(({ provider }) => provider !== right && chipMap.blockOf(provider));
    if (links.some(({ provider }) => provider === right) || (!wrong && node.has('phys'))) continue;
    const names = treeEdit.set(node, 'phy-names', 'usb2-phy', 'usb3-phy');
    yield {
      id: 'wrong-phy',
      severity: 'error',
      message: `${node.name} is wired to ${right.name}, ${wrong ? `not to ${wrong.provider.name}` : 'and lists no PHY'}`,
      at: wrong ? siteOf(node, wrong) : { node, property: 'phys' },
      affects: [node],
      fix: `set phys = <${referenceTo(right)}>, <${referenceTo(right)}>`,
      candidates: [[treeEdit.set(node, 'phys', [right], [right]), names]],
    };
  }
}

export const usb3Phys: Rule = { check };
