import { DeviceError, ProbeDeferral, Scope, type Device } from '@sdk/core';
import { SMMUS, tegraSmmuDriver, type Smmu } from './smmu.js';
import { mappedStreams, ownStreams, type Stream } from './streams.js';

/**
 * For `beforeProbe`: admits the streams in a device's `iommus`, or for a PCI function (whose `spec.data` has a
 * `requesterId`) the one in its host's `iommu-map`. Defers while the SMMU may still come. As in Linux,
 * whatever else goes wrong, the device carries on without it.
 */
export function attachToSmmu(device: Device): void {
  const streams = streamsOf(device);
  const attachments = streams.flatMap((stream) => {
    const smmu = smmuOf(device, stream);
    return smmu ? { smmu, stream } : [];
  });
  const [first] = attachments;
  if (!first || attachments.length < streams.length) return;

  try {
    const admitted = Scope.attempt((scope) => {
      for (const { smmu, stream } of attachments) scope.defer(smmu.streams.admit(stream));
    });
    device.onRelease(() => admitted.close());
  } catch (error) {
    if (!DeviceError.is(error)) throw error;
    return device.log('error', `not behind its SMMU: ${error.message}`);
  }
  for (const { smmu } of attachments) device.dependOn(smmu.device);
  if (streams.length === 1) first.smmu.controller.assignStreamId?.(device, first.stream.id);
}

function streamsOf(device: Device): Stream[] {
  const { topology } = device.kernel;
  const treeNodeOf = (each: Device) => (each.node && topology.ownerOf(each.node) === each ? each.node : undefined);
  const { data } = device.spec;
  if (typeof data === 'object' && data !== null && 'requesterId' in data && typeof data.requesterId === 'number') {
    for (let above = device.parent; above; above = above.parent) {
      const host = treeNodeOf(above);
      if (host) return mappedStreams(host, data.requesterId);
    }
  }
  const node = treeNodeOf(device);
  return node ? ownStreams(node, topology) : [];
}

function smmuOf(device: Device, { smmu: node, site }: Stream): Smmu | undefined {
  const { kernel } = device;
  const running = kernel.service(SMMUS).get(node);
  const owner = kernel.topology.ownerOf(node);
  if (running || owner === device || owner?.node !== node || owner.driver !== tegraSmmuDriver) return running;
  const mayStillCome =
    owner.status === 'deferred' ? !kernel.suppliersOverdue : ['pending', 'unbound'].includes(owner.status);
  if (mayStillCome) throw new ProbeDeferral({ supplier: node, noun: 'IOMMU', via: site });
  return undefined;
}
