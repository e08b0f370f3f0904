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
    if (!driver.isMissing) for (const prepare of device.kernel.options.beforeProbe ?? []) prepare(device);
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
  const begin = (device: Device) => {
    // Set first, so that a cycle of consumers ends here.
    device.status = 'unbound';
    return { device, dependants: [...device.children, ...device.consumers] };
  };
  // A stack of our own, since a chain of consumers can be any length.
  const path = [begin(device)];
  for (let top = path.at(-1); top; top = path.at(-1)) {
    const dependant = top.dependants.pop();
    if (dependant) {
      if (dependant.status === 'bound') path.push(begin(dependant));
      continue;
    }
    path.pop();
    top.device.release();
    const supplier = path.at(-1)?.device;
    if (!supplier) return;
    top.device.status = 'deferred';
    top.device.missing = { supplier: supplier.node ?? supplier.name, noun: 'supplier' };
  }
}
