import type { Finding } from '@sdk/core';
import { blockedDma, wrongDmaAttributes } from '@sdk/memory-controller/tegra';
import type { Rule, Run } from '@sdk/run';

/** DMA that the SMMU or the memory controller stops. An SMMU that is assumed blocks nothing. */
function* check({ kernel, chipMap }: Run): Iterable<Finding> {
  const nodeOf = (block: string) => chipMap.nodeOf(block);
  yield* blockedDma(kernel, nodeOf);
  yield* wrongDmaAttributes(kernel, nodeOf);
}

export const dmaPaths: Rule = { check };
