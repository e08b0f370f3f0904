import { DeviceError, type Device, type InterruptLine, type IoWindow, type Kernel, type Service } from '@sdk/core';
import type { PciAddress } from '../address.js';
import { assignResources } from './assign.js';
import { enumerate } from './enumerate.js';
import { pciMatch, type PciFunction } from './function.js';
import type { HostBridge } from './host-bridge.js';
import type { MsiVectors } from './msi-vectors.js';

/** What a host controller's driver gives the PCI core. */
export interface PciHostOptions {
  /** From `claimHostBridge`. The controller must already forward its windows. */
  readonly bridge: HostBridge;
  /** The configuration space at an address, or undefined where the controller knows that there is none. */
  readonly configAt: (address: PciAddress) => IoWindow | undefined;
  /** Without it, functions have only INTx. */
  readonly msi?: MsiVectors;
  /** Set where MSIs go to the controller that `msi-map` or `msi-parent` names, in place of `msi`. */
  readonly usesTreeMsi?: boolean;
  /** For INTx that no `interrupt-map` routes. */
  readonly fallbackIntx?: InterruptLine;
}

/** A host bridge, and the functions found behind it. */
export interface PciHost extends PciHostOptions {
  readonly device: Device;
  readonly domain: number;
  /** Those on the root bus. */
  readonly functions: PciFunction[];
}

const DOMAIN = 'linux,pci-domain';
const HOSTS: Service<Map<number, PciHost>, Kernel> = { name: 'pci.hosts', create: () => new Map() };

export const withDescendants = (functions: readonly PciFunction[]): PciFunction[] =>
  functions.flatMap((each) => [each, ...withDescendants(each.children)]);

/** Every function that is enumerated, by domain, with each bridge before what is behind it. */
export function pciFunctions(kernel: Kernel): PciFunction[] {
  const hosts = [...kernel.service(HOSTS).values()].sort((one, other) => one.domain - other.domain);
  return hosts.flatMap(({ functions }) => withDescendants(functions));
}

/**
 * Enumerates what is behind a controller, places its BARs, and adds a child device for each function.
 * Call it from the probe, once the links are up. All of it goes when `device` is released.
 */
export function addPciHost(device: Device, options: PciHostOptions): PciFunction[] {
  device.step('add a PCI host');
  const hosts = device.kernel.service(HOSTS);
  const host: PciHost = { ...options, device, domain: domainFor(device, hosts), functions: [] };
  hosts.set(host.domain, host);
  device.onRelease(() => hosts.delete(host.domain));

  enumerate(host);
  assignResources(host);
  const found = withDescendants(host.functions);
  for (const each of found) {
    const { name, vendorId, deviceId, classCode } = each;
    // A function whose node is disabled is still listed, but gets no driver.
    const compatible = each.node?.enabled === false ? [] : [pciMatch({ vendorId, deviceId }), pciMatch({ classCode })];
    device.kernel.addDevice({ name, parent: device, compatible, data: each });
  }
  return found;
}

function domainFor({ node }: Device, hosts: ReadonlyMap<number, PciHost>): number {
  const wanted = node?.u32(DOMAIN);
  const firstFree = () => {
    const reserved =
      node?.tree
        .nodesByProperty()
        .get(DOMAIN)
        ?.map((other) => other.u32(DOMAIN)) ?? [];
    let free = 0;
    while (hosts.has(free) || reserved.includes(free)) free++;
    return free;
  };
  if (!node || wanted === undefined) return firstFree();
  const owner = hosts.get(wanted)?.device;
  if (!owner) return wanted;
  throw DeviceError.of('ENOSPC', {
    id: 'pci-domain-conflict',
    message: `${node.name} asks for PCI domain ${wanted}, which ${owner.node?.name ?? owner.name} has`,
    at: { node, property: DOMAIN },
    related: owner.node && [{ at: { node: owner.node, property: DOMAIN }, message: 'the domain is first taken here' }],
    fix: `give each controller a ${DOMAIN} of its own; <${firstFree()}> is free`,
  });
}
