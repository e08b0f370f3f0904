import type { Device } from '@sdk/core';
import type { DtNode } from '@sdk/dt';

export const ASSUMED = 'assumed';

/** Whether the device has no driver here, and only stands in for one. */
export const isAssumed = (device: Device | undefined): boolean => device?.driver?.name === ASSUMED;

export const isDown = ({ status }: Device): boolean => status === 'failed' || status === 'deferred';

/** The node to blame for a device, which may be one that a driver found and the tree does not have. */
export function nodeFor(device: Device | undefined): DtNode | undefined {
  return device && (device.node ?? nodeFor(device.parent));
}
