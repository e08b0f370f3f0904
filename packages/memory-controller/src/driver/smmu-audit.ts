import { hex, type Device, type Finding } from '@sdk/core';
import { regsOf, type DtNode } from '@sdk/dt';

export const MC_PROPERTY = 'nvidia,memory-controller';
const UPPER_STREAM_BITS = 0x7f80;

export function* auditSmmu({ node, status }: Device): Iterable<Finding> {
  if (!node) return;
  if (node.has('memory-controllers') && !node.has(MC_PROPERTY)) {
    yield {
      id: 'memory-controllers-not-in-linux',
      severity: 'warning',
      message: `Linux 6.12 does not read memory-controllers; without ${MC_PROPERTY}, ${node.name} fails there with ENOENT`,
      at: { node, property: 'memory-controllers' },
      fix: `name the controller in ${MC_PROPERTY}`,
    };
  }
  if (status === 'bound') yield* auditRunning(node);
}

function* auditRunning(node: DtNode): Iterable<Finding> {
  // Each instance has one global interrupt.
  if (regsOf(node).length === 1 && node.u32('#global-interrupts') === 2) {
    yield {
      id: 'smmu-instance-missing',
      severity: 'warning',
      message: `${node.name} has the interrupts of two instances but the registers of one, so part of all DMA is not translated`,
      at: { node, property: 'reg' },
      fix: 'list the ranges of both instances in reg',
    };
  }
  const mask = node.u32('stream-match-mask') ?? 0;
  if (node.u32('#iommu-cells') === 1 && (mask & UPPER_STREAM_BITS) !== UPPER_STREAM_BITS) {
    yield {
      id: 'smmu-stream-match-mask',
      severity: 'warning',
      message: `${node.name} compares bits of stream IDs that the tree does not give, so it may block any device's DMA`,
      at: { node, property: 'stream-match-mask' },
      fix: `set stream-match-mask = <${hex(UPPER_STREAM_BITS)}>`,
    };
  }
}
