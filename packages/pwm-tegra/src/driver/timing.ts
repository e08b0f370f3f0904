import { LARGEST_SCALE, STEPS } from '../registers.js';

// Nanoseconds times hertz pass 2^53, so all of this is in bigint.
const NS_PER_SECOND = 1_000_000_000n;
const PERIOD_UNIT = BigInt(STEPS) * NS_PER_SECOND;

const divideUp = (dividend: bigint, divisor: bigint) => Number((dividend + divisor - 1n) / divisor);

/** A clock rate, and the fields of a channel's register. */
export interface Setting {
  readonly hz: number;
  readonly scale: number;
  readonly duty: number;
}

interface Times {
  readonly periodNs: number;
  readonly dutyNs: number;
}

/** The longest period and duty at this rate that are no longer than those wanted; undefined if the scale cannot hold it. */
export function settingFor(hz: number, { periodNs, dutyNs }: Times): Setting | undefined {
  const cyclesPerStep = (BigInt(hz) * BigInt(periodNs)) / PERIOD_UNIT;
  if (cyclesPerStep < 1 || cyclesPerStep > LARGEST_SCALE + 1) return undefined;
  const steps = (BigInt(hz) * BigInt(dutyNs)) / (cyclesPerStep * NS_PER_SECOND);
  return { hz, scale: Number(cyclesPerStep) - 1, duty: Math.min(STEPS, Number(steps)) };
}

/** Rounded up, so that `settingFor` gives the same setting back. */
export function timesOf({ hz, scale, duty }: Setting): Times {
  const lengthOf = (steps: number) => divideUp(BigInt(steps * (scale + 1)) * NS_PER_SECOND, BigInt(hz));
  return { periodNs: lengthOf(STEPS), dutyNs: lengthOf(Math.min(STEPS, duty)) };
}

/** The slowest clock that can make a period. */
export const slowestRateFor = (periodNs: number): number => divideUp(PERIOD_UNIT, BigInt(periodNs));

export const shortestPeriodAt = (hz: number): number => divideUp(PERIOD_UNIT, BigInt(hz));

/** The longest that is accepted, which rounds down to the largest scale. */
export const longestPeriodAt = (hz: number): number =>
  divideUp(PERIOD_UNIT * BigInt(LARGEST_SCALE + 2), BigInt(hz)) - 1;
