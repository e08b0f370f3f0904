import { DeviceError, readTree, siteOf, type Device } from '@sdk/core';
import { ifReadable, specifierAt, specifiersOf, type Specifier } from '@sdk/dt';
import { CLOCKS } from './clock-source.js';
import { Clock, withoutWaitingForDisabled } from './clock.js';

const ASSIGNED = { property: 'assigned-clocks', cells: '#clock-cells' };
const PARENTS = { property: 'assigned-clock-parents', cells: '#clock-cells' };

/**
 * Gives the clocks in `assigned-clocks` their parents and then their rates, as a bus does before a probe.
 * A clock that is unavailable defers or fails the probe; a setting that it refuses is only logged.
 * A clock controller calls it again with `withOwnClocks`, once it offers them.
 */
export function applyAssignedClocks(device: Device, { withOwnClocks = false } = {}): void {
  const { node } = device;
  if (!node?.has('assigned-clocks') && !node?.has(PARENTS.property)) return;
  const clockOf = (specifier: Specifier | undefined): Clock | undefined => {
    // A provider's own clocks do not exist before its probe.
    if (!specifier || (!withOwnClocks && device.kernel.topology.ownerOf(specifier.provider) === device))
      return undefined;
    const providers = device.kernel.service(CLOCKS);
    return new Clock(device, withoutWaitingForDisabled(device, () => providers.resolve(device, node, specifier)).item);
  };
  const assignedAt = (index: number) => readTree(() => specifierAt(node, ASSIGNED, index));
  const attempt = (change: () => void) => {
    try {
      change();
    } catch (error) {
      if (!DeviceError.is(error)) throw error;
      device.log('error', `assigned-clocks: ${error.message}`);
    }
  };

  // Linux skips a list of parents that it cannot read, and reads only the clocks that it has a setting for.
  for (const entry of ifReadable(() => specifiersOf(node, PARENTS)) ?? []) {
    const parent = clockOf(entry);
    if (!parent) continue;
    const assigned = assignedAt(entry.index);
    if (!assigned) {
      throw DeviceError.of('ENOENT', {
        id: 'resource-not-listed',
        message: `entry ${entry.index + 1} of ${PARENTS.property} has no clock at that position of assigned-clocks`,
        at: siteOf(node, entry),
        fix: 'list the clock that gets this parent in assigned-clocks, or remove the parent',
      });
    }
    const clock = clockOf(assigned);
    if (clock) attempt(() => clock.setParent(parent));
  }
  node.cells('assigned-clock-rates')?.forEach((hz, index) => {
    const clock = hz ? clockOf(assignedAt(index)) : undefined;
    if (clock) attempt(() => clock.setRate(hz));
  });
}
