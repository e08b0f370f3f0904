import type { Finding } from '@sdk/core';
import type { Signal } from '@sdk/sim';

/** Set up before boot, and asked after it. */
export type Check = () => Iterable<Finding>;

/** Tells whether power has ever been on, since a controller that finds no link switches it off again. */
export function watchPower(power: Signal): () => boolean {
  let wasOn = power.value;
  power.onChange((on) => (wasOn ||= on));
  return () => wasOn;
}
