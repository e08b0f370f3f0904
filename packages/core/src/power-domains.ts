import type { DtNode } from '@sdk/dt';
import type { Device } from './device.js';
import { DeviceError } from './errors.js';
import type { Kernel } from './kernel.js';
import { Providers, toRequest, type Request, type RequiredRequest, type Translate } from './providers.js';
import type { Service } from './service.js';
import { UseCount } from './use-count.js';

/** How a provider switches one power domain. */
export interface PowerDomainOps {
  readonly on?: () => void;
  readonly off?: () => void;
  /** Powered first. */
  readonly parent?: PowerDomain;
}

/** A part of the chip that can be powered off, on while it has users. */
export class PowerDomain extends UseCount {
  constructor(provider: Device, name: string, ops: PowerDomainOps = {}) {
    super(provider.kernel, `power domain ${name}`, {
      start: (scope) => {
        ops.parent?.use(scope);
        ops.on?.();
      },
      stop: ops.off,
    });
  }
}

const DOMAINS: Service<Providers<PowerDomain>, Kernel> = {
  name: 'core.power-domains',
  create: () =>
    new Providers({
      noun: 'power domain',
      list: { property: 'power-domains', cells: '#power-domain-cells', names: 'power-domain-names' },
      whenUnlisted: 'ENODEV',
      whenOverdue: 'ETIMEDOUT',
    }),
};

/** Offers power domains on the device's node, or on `node`, until it is released. */
export function providePowerDomains(device: Device, translate: Translate<PowerDomain>, node?: DtNode): void {
  device.kernel.service(DOMAINS).add(device, translate, node);
}

/** For a device in several domains. Power one with `domain.use(scope)`, or through `device.pm.addDomain`. */
export function getPowerDomain(device: Device, request?: RequiredRequest): PowerDomain;
export function getPowerDomain(device: Device, request: Request): PowerDomain | undefined;
export function getPowerDomain(device: Device, request: string | Request = {}): PowerDomain | undefined {
  return device.kernel.service(DOMAINS).find(device, toRequest(request))?.item;
}

/** Linux cannot count a list that is malformed, and so attaches nothing. */
function hasLoneDomain(device: Device): boolean {
  const node = device.node;
  if (node?.property('power-domains')?.bytes.length === 4 && node.u32('power-domains') === 0) {
    throw DeviceError.of('ENOENT', {
      id: 'malformed-property',
      message: `the only entry of power-domains in ${node.name} is empty`,
      at: { node, property: 'power-domains' },
      fix: 'name the power domain, or remove the property',
    });
  }
  try {
    return device.kernel.service(DOMAINS).count(device) === 1;
  } catch (error) {
    if (DeviceError.is(error, 'EINVAL')) return false;
    throw error;
  }
}

/**
 * Powers the domain of a device that lists exactly one, as Linux does before a probe.
 * Returns what to call after the probe, which hands the domain over to runtime PM if the driver opted in.
 */
export function attachLoneDomain(device: Device): (() => void) | undefined {
  if (!hasLoneDomain(device)) return undefined;
  const domain = getPowerDomain(device);
  device.pm.addDomain(domain);
  const release = domain.use(device.scope);
  return () => {
    if (device.pm.isEnabled) release();
  };
}
