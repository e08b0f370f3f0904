import { hex, type Finding } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import type { StreamMaster } from '../stream-masters.js';
import type { Smmu } from './smmu.js';
import { ownStreams } from './streams.js';

/** Devices that name the stream of a USB or PCIe controller, and are not such a controller. */
export function* borrowedStreams(
  smmu: Smmu,
  masters: readonly StreamMaster[],
  nodeOf: (block: string) => DtNode | undefined,
): Iterable<Finding> {
  const { devices, topology } = smmu.device.kernel;
  for (const { node, status } of devices) {
    if (!node?.has('iommus') || status === 'disabled') continue;
    for (const { smmu: named, id, site } of ownStreams(node, topology)) {
      const master = masters.find((each) => each.smmu === smmu.address && each.streamId === id);
      const owner = master && named === smmu.device.node ? nodeOf(master.block) : undefined;
      if (!master || !owner) continue;
      // A block may have a node for each of its roles, and a controller's own stream is checked as that.
      if (masters.some(({ block }) => isSameBlock(node, nodeOf(block)))) continue;
      yield {
        id: 'iommu-stream-borrowed',
        severity: 'warning',
        message: `stream ID ${hex(id)} is ${master.symbol}, that of ${owner.name}; the DMA of ${node.name} is blocked, unless the boot firmware lets Linux move it there`,
        at: site,
        affects: [node],
        fix: `give ${node.name} its own stream ID, as the chip's file has it`,
      };
    }
  }
}

const isSameBlock = (node: DtNode, other: DtNode | undefined) =>
  node === other || (node.unitAddress !== undefined && node.unitAddress === other?.unitAddress);
