import { DeviceError } from '@sdk/core';

/** What one output does. Times are whole nanoseconds. */
export interface PwmState {
  readonly enabled: boolean;
  readonly periodNs: number;
  /** How long the output is active in each period. */
  readonly dutyNs: number;
  /** Active is low. */
  readonly inverted?: boolean;
}

/** What an entry of `pwms` asks for. */
export interface PwmArgs {
  readonly channel: number;
  /** 0 where the specifier has no cell for it. */
  readonly periodNs: number;
  readonly inverted: boolean;
}

/** Reads the usual specifier: a channel, a period and flags, of which the last two may be left out. */
export function decodePwm([channel = 0, periodNs = 0, flags = 0]: readonly number[]): PwmArgs {
  return { channel, periodNs, inverted: (flags & 1) !== 0 };
}

/** EINVAL for a state that no controller could make. The times of a disabled output do not matter. */
export function checkState({ enabled, periodNs, dutyNs }: PwmState): void {
  if (!enabled) return;
  if (!Number.isSafeInteger(periodNs) || periodNs <= 0) {
    throw new DeviceError('EINVAL', `a PWM period is a whole number of nanoseconds above 0, not ${periodNs}`);
  }
  if (!Number.isInteger(dutyNs) || dutyNs < 0 || dutyNs > periodNs) {
    throw new DeviceError('EINVAL', `the duty is a whole number of nanoseconds from 0 to ${periodNs}, not ${dutyNs}`);
  }
}
