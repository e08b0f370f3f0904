import { DeviceError, readTree, type Device } from '@sdk/core';
import { ifReadable, specifierAt, specifiersOf } from '@sdk/dt';
import { CLOCKS } from './clock-source.js';
import { Clock, withoutWaitingForDisabled } from './clock.js';

/**
 * Gives the clocks in `assigned-clocks` their parents and then their rates, as a bus does before a probe.
 * A clock that is unavailable defers or fails the probe; a setting that it refuses is only logged.
 */
export function applyAssignedClocks(device: Device): void {
  const { node } = device;
  if (!node?.has('assigned-clocks')) return;
  const clockAt = (property: string, position: number): Clock | undefined => {
    const specifier = readTree(() => specifierAt(node, { property, cells: '#clock-cells' }, position));
    // A provider's own clocks do not exist before its probe.
    if (!specifier || device.kernel.topology.ownerOf(specifier.provider) === device) return undefined;
    const providers = device.kernel.service(CLOCKS);
    return new Clock(device, withoutWaitingForDisabled(device, () => providers.resolve(device, node, specifier)).item);
  };
  const attempt = (change: () => void) => {
    try {
      change();
    } catch (error) {
      if (!DeviceError.is(error)) throw error;
      device.log('error', `assigned-clocks: ${error.message}`);
    }
  };

  // Parents that cannot be counted are passed over, and so is any clock that nothing is assigned to.
  const parents = ifReadable(() => specifiersOf(node, { property: 'assigned-clock-parents', cells: '#clock-cells' }));
  for (const { index: position } of parents ?? []) {
    const parent = clockAt('assigned-clock-parents', position);
    const clock = parent && clockAt('assigned-clocks', position);
    if (parent && clock) attempt(() => clock.setParent(parent));
  }
  const rates = node.cells('assigned-clock-rates') ?? [];
  for (const [position, hz] of rates.entries()) {
    const clock = hz ? clockAt('assigned-clocks', position) : undefined;
    if (hz && clock) attempt(() => clock.setRate(hz));
  }
}
