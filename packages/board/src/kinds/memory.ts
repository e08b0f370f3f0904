import { blockedDma, wrongDmaAttributes } from '@sdk/memory-controller/tegra';
import type { Kind } from './kind.js';

/** There is no stand-in: an SMMU whose memory controller is assumed is assumed with it, and then blocks nothing. */
export const memoryControllers: Kind = {
  noun: 'memory controller',
  *inspect({ kernel, chipMap }) {
    const nodeOf = (block: string) => chipMap.nodeOf(block);
    yield* blockedDma(kernel, nodeOf);
    yield* wrongDmaAttributes(kernel, nodeOf);
  },
};
