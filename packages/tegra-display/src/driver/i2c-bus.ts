import { ProbeDeferral, readTree, siteOf, type Device } from '@sdk/core';
import { specifierAt, type DtNode } from '@sdk/dt';

/** The I²C bus that a property of `node` names, if it has that property. Defers until the bus's device has probed. */
export function getI2cBus(device: Device, node: DtNode, property: string): DtNode | undefined {
  const specifier = readTree(() => specifierAt(node, { property, cells: 0 }, 0));
  if (!specifier) return undefined;
  const { provider } = specifier;
  const { topology } = device.kernel;
  const owner = topology.ownerOf(provider);
  if (owner?.status !== 'bound' || topology.disabledAncestorOf(provider)) {
    throw new ProbeDeferral({ supplier: provider, noun: 'DDC bus', via: siteOf(node, specifier) });
  }
  device.dependOn(owner);
  return provider;
}
