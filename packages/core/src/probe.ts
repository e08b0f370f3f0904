import type { Device } from './device.js';
import type { Driver } from './driver.js';
import { DeviceError, errnoNumber } from './errors.js';
import { attachLoneDomain } from './power-domains.js';
import { Scope } from './scope.js';

/** Tries to bind one device, and leaves the outcome in its `status`. */
export function probe(device: Device, driver: Driver): void {
  device.error = undefined;
  device.missing = device.kernel.topology.blockerOf(device);
  if (device.missing) {
    device.status = 'deferred';
    return;
  }

  device.findings = [];
  device.suppliers.clear();
  device.scope = new Scope();
  try {
    const afterProbe = driver.attachesOwnPowerDomains ? undefined : attachLoneDomain(device);
    for (const prepare of device.kernel.options.beforeProbe ?? []) prepare(device);
    driver.probe(device);
    afterProbe?.();
    device.status = 'bound';
  } catch (error) {
    device.release();
    if (!DeviceError.is(error)) throw error;
    device.error = error;
    device.missing = error.missing;
    device.status = error.errno === 'EPROBE_DEFER' ? 'deferred' : 'failed';
    if (device.status === 'failed') {
      device.log('error', `${error.message}; probe failed with ${error.errno} (${errnoNumber(error.errno)})`);
    }
  }
}

/** Removes a device's driver, after those of its consumers and children, which then wait for it to return. */
export function unbind(device: Device): void {
  if (device.status !== 'bound') return;
  // Set first, so that a cycle of consumers ends here.
  device.status = 'unbound';
  for (const dependant of [...device.children, ...device.consumers].reverse()) {
    if (dependant.status !== 'bound') continue;
    unbind(dependant);
    dependant.status = 'deferred';
    dependant.missing = { supplier: device.node ?? device.name, noun: 'supplier' };
  }
  device.release();
}
