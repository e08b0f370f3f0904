import type { Device } from '@sdk/core';
import type { ResetControl } from '@sdk/reset';

/**
 * Pulses a shared reset and leaves it deasserted. The first controller's reset also clears the UTMI pads of all three,
 * so each of their users holds it, and the pulse reaches the line only while nobody else does.
 */
export function resetUnlessInUse(device: Device, reset: ResetControl): void {
  reset.deassert();
  reset.assert();
  device.delay(1);
  reset.deassert();
}
