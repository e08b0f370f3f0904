// Which devices a real kernel can judge on our models.
import type { Device } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { isAssumed, standsAlone, type Run } from '@sdk/run';

/** The devices of the tree's enabled nodes. */
export const enabledDevices = ({ kernel }: Run): (Device & { node: DtNode })[] =>
  [...kernel.devices].filter(
    (device): device is Device & { node: DtNode } =>
      !!device.node && device.status !== 'disabled' && kernel.topology.ownerOf(device.node) === device,
  );

/** An IOMMU that is nothing else. The models have no page tables, so a real driver for one cannot run. */
export const isPlainIommu = (node: DtNode): boolean => node.has('#iommu-cells') && !node.has('#reset-cells');

/** Whether it has one of our drivers, and not a stand-in or a refusal. */
export const isSimulated = ({ driver, kernel }: Device): boolean =>
  driver !== undefined && (kernel.options.drivers ?? []).includes(driver);

export const isOnModelledBlock = (node: DtNode, { chipMap }: Run): boolean =>
  (chipMap.blockOf(node) ?? chipMap.blockAt(node)) !== undefined;

/** Whether Linux's driver meets a model, or needs no hardware of its own, so that its outcome means something. */
export function isJudged(device: Device, run: Run): boolean {
  const { node } = device;
  if (!node || isPlainIommu(node)) return false;
  return !isAssumed(device) || standsAlone(node) || run.chipMap.blockOf(node) !== undefined;
}
