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
import { ASSUMED, type Bench } from './bench.js';
import { disabledSupplier } from './causes/first-cause.js';
import { isOfChip } from './causes/origins.js';
import { KINDS } from './kinds/index.js';
import { refusalOf } from './refusals/index.js';
import { isRequiredInCycle, needForDisabled, stopsProbe } from './requirements.js';
import { compatibleMeantBy } from './rules/misspelt-compatibles.js';
import { standInsOf, type StandIn } from './stand-ins.js';

/**
 * The driver of every node that has none here. It comes up once the suppliers that any driver would need are there,
 * and then stands in as a generic provider of whatever its nodes offer.
 */
export function assumedDriver(benchOf: () => Bench): Driver {
  let standIns: ReadonlyMap<DtNode, readonly StandIn[]> | undefined;
  return {
    name: ASSUMED,
    attachesOwnPowerDomains: true,
    probe(device) {
      const bench = benchOf();
      const node = device.requireNode();
      if (compatibleMeantBy(node) !== undefined) return;
      const unreadable = bench.kernel.topology.referencesOf(node).malformed.find(stopsProbe);
      if (unreadable) throw DeviceError.of('EINVAL', malformedProperty(unreadable));

      const links = bench.kernel.topology.linksOf(node).filter((link) => isUsable(device, link));
      for (const link of links) KINDS.find(({ noun }) => noun === link.noun)?.use?.(device, link, bench);

      standIns ??= standInsOf(bench);
      const refusal = refusalOf(node, bench, { isSupplier: standIns.has(node) });
      if (refusal) throw refusal;
      for (const { kind, provider } of standIns.get(node) ?? []) kind.standIn?.(device, provider, bench);
    },
  };
}

/** Defers for a supplier that is absent and required; false for one that is absent and can be done without. */
function isUsable(device: Device, link: SupplierLink): boolean {
  const { topology } = device.kernel;
  const { provider, noun } = link;
  const via = siteOf(device.requireNode(), link);
  const disabled = topology.disabledAncestorOf(provider);
  if (disabled) {
    const need = needForDisabled(device, link);
    if (need === 'required' && noun === 'clock') {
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
