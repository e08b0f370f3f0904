import { applyAssignedClocks } from '@sdk/clock';
import type { Device } from '@sdk/core';
import { isAssumed } from '@sdk/run';

/** For `beforeProbe`. The clocks of assumed devices are not modelled, so setting them would only cost time. */
export function assignClocks(device: Device): void {
  if (!isAssumed(device)) applyAssignedClocks(device);
}
