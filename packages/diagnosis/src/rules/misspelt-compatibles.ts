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
      candidates: [[treeEdit.set(node, 'compatible', meant)]],
    };
  }
}

export const misspeltCompatibles: Rule = {
  check,
  findings: {
    'wrong-compatible': {
      summary: 'A node has no compatible, or one that no driver matches',
      explanation:
        "The device is never probed and Linux logs nothing; what needs it waits for ever, or fails. Besides a typo, the cause may be a lost fallback, or a name from a vendor's kernel. The report shows such a block as failed with ENODEV, under the driver none.",
      merging: { typo: 'device', spreads: true },
    },
  },
};
