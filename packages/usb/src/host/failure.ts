import { DeviceError } from '@sdk/core';

/** Runs `action`, and returns the DeviceError that it throws, if any. */
export function failureOf(action: () => unknown): DeviceError | undefined {
  try {
    action();
    return undefined;
  } catch (error) {
    if (DeviceError.is(error)) return error;
    throw error;
  }
}
