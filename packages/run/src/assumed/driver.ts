import {
  DeviceError,
  malformedProperty,
  ProbeDeferral,
  siteOf,
  type Device,
  type Driver,
  type SupplierLink,
} from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { getGpio } from '@sdk/gpio';
import { ASSUMED } from '../devices.js';
import type { Run } from '../run.js';
import { standInsOf } from '../stand-ins/index.js';
import { isOfChip } from '../tree/origins.js';
import { disabledSupplier } from './disabled-supplier.js';
import { compatibleMeantBy } from './generic-compatibles.js';
import { i2cAddressRefusal } from './i2c-address.js';
import { offersOf, type Offer } from './offers.js';
import { isRequiredInCycle, needForDisabled, stopsProbe } from './requirements.js';

/**
 * The driver of every node that has none here. It comes up once the suppliers that any driver would need are there,
 * and then stands in as a generic provider of whatever its nodes offer.
 */
export function assumedDriver(run: Run): Driver {
  const standIns = standInsOf(run);
  let offers: ReadonlyMap<DtNode, readonly Offer[]> | undefined;
  return {
    name: ASSUMED,
    attachesOwnPowerDomains: true,
    probe(device) {
      const node = device.requireNode();
      if (compatibleMeantBy(node) !== undefined) return;
      const unreadable = run.kernel.topology.referencesOf(node).malformed.find(stopsProbe);
      if (unreadable) throw DeviceError.of('EINVAL', malformedProperty(unreadable));

      const links = run.kernel.topology.linksOf(node).filter((link) => isUsable(device, link, run));
      for (const link of links) standIns.find(({ kind }) => kind === link.kind)?.use?.(device, link, run);

      const inputs = run.vendorKernel?.hasOwnPartDrivers ? [] : (run.parts.fact(node, 'inputGpios') ?? []);
      for (const name of inputs) getGpio(device, { name, optional: true, initial: 'input' });

      offers ??= offersOf(run);
      // Chips that supply nothing are often alternatives at one address, of which a bootloader enables the one fitted.
      const error = (offers.has(node) && i2cAddressRefusal(node)) || run.parts.fact(node, 'probeError')?.(node, run);
      if (error && !run.vendorKernel?.hasOwnPartDrivers) throw error;
      for (const { standIn, provider } of offers.get(node) ?? []) standIn.provide(device, provider, run);
    },
  };
}

/** Defers for a supplier that is absent and required; false for one that is absent and can be done without. */
function isUsable(device: Device, link: SupplierLink, { parts }: Run): boolean {
  const { topology } = device.kernel;
  const { provider, kind, noun } = link;
  const via = siteOf(device.requireNode(), link);
  const disabled = topology.disabledAncestorOf(provider);
  if (disabled) {
    const need = needForDisabled(device, link, parts);
    if (need === 'required' && kind === 'clock') {
      throw new DeviceError('ENOENT', `clock ${provider.name} is disabled`, {
        missing: { supplier: provider, noun, via },
      });
    }
    if (need === 'required') throw new ProbeDeferral({ supplier: provider, noun, via });
    if (need === 'wanted') {
      // A chip's file may leave a helper on for a block that it leaves off, and this board asks for neither.
      const isUnasked = isOfChip({ node: via.node }) && !via.node.has('status') && isOfChip({ node: disabled });
      const severity = isUnasked ? 'note' : 'warning';
      device.report({ ...disabledSupplier(disabled, provider, noun, via), severity, affects: [via.node] });
    }
    return false;
  }

  const supplier = topology.ownerOf(provider);
  if (!supplier || supplier === device || !link.ordersProbe) return false;
  if (topology.inCycle(device, supplier) && !isRequiredInCycle(device, link)) return false;
  if (supplier.status !== 'bound') throw new ProbeDeferral({ supplier: provider, noun, via });
  device.dependOn(supplier);
  return true;
}
