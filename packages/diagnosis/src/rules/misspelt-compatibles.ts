import { treeEdit, type Finding } from '@sdk/core';
import { compatibleMeantBy, isAssumed, type Rule, type Run } from '@sdk/run';

function* check({ kernel }: Run): Iterable<Finding> {
  for (const device of kernel.devices) {
    const { node } = device;
    const meant = node && device.status !== 'disabled' && isAssumed(device) && compatibleMeantBy(node);
    if (!meant) continue;
    yield {
      id: 'wrong-compatible',
      severity: 'warning',
      message: `no driver binds to ${node.name} as "${node.compatible[0]}"`,
      at: { node, property: 'compatible' },
      affects: [node],
      fix: `set compatible = "${meant}"`,
      candidates: [[treeEdit.replaceString(node, 'compatible', node.compatible[0] ?? '', meant)]],
    };
  }
}

export const misspeltCompatibles: Rule = {
  check,
  findings: {
    'wrong-compatible': {
      summary: "A node at a block's address has no compatible, or a misspelt one",
      explanation: 'No driver matches, so the block is never probed and Linux logs nothing.',
      merging: { typo: 'device' },
    },
  },
};
