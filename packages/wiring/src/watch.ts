import type { Finding } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import type { Run } from '@sdk/run';
import type { Signal } from '@sdk/sim';

/** Set up before boot, and asked after it. */
export type Check = () => Iterable<Finding>;

/**
 * Gives `ifNeverOn`'s finding where a controller came up and its power never did.
 * "Never" matters, since a controller that finds no link switches its power off again.
 */
export function watchPower(
  { kernel }: Run,
  controller: DtNode,
  power: Signal,
  ifNeverOn: () => Finding | undefined,
): Check {
  let wasOn = power.value;
  power.onChange((on) => (wasOn ||= on));
  return () => {
    const finding = !wasOn && kernel.topology.ownerOf(controller)?.status === 'bound' ? ifNeverOn() : undefined;
    return finding ? [finding] : [];
  };
}
