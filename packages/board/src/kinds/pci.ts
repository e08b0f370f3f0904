import type { Finding } from '@sdk/core';
import { nvmeDriver, pciFunctions, type PciFunction } from '@sdk/pci';
import { NvmeDisk, pciSlots } from '@sdk/pci/model';
import { pciXhciDriver } from '@sdk/xhci';
import { isAssumed, type Bench } from '../bench.js';
import { nodeFor } from '../causes/first-cause.js';
import type { PciReport } from '../report.js';
import type { Kind } from './kind.js';

const PORTS = { rootPort: 'root port', upstreamPort: 'switch', downstreamPort: 'switch port', endpoint: undefined };
const CLASSES: Readonly<Record<number, string>> = { 0x010802: 'NVMe disk', 0x0c0330: 'xHCI controller' };

export const pci: Kind = {
  noun: 'PCI slot',
  drivers: [nvmeDriver, pciXhciDriver],

  plugStockDevices(bench) {
    for (const { slot } of liveSlots(bench)) slot.plug(new NvmeDisk());
  },

  report: ({ kernel }) => ({ pci: pciFunctions(kernel).map(reportOf) }),

  *inspect(bench) {
    for (const { slot, controller } of liveSlots(bench)) {
      const why = slot.whyDead();
      if (why === undefined) continue;
      const common = { at: { node: slot.node ?? controller }, affects: [controller], symptom: true };
      yield slot.link
        ? ({
            id: 'pci-link-narrow',
            severity: 'warning',
            message: `a card in ${slot.name} links only x${slot.link.width}: ${why}`,
            fix: 'list the PHY of every lane that reaches this slot, in order',
            ...common,
          } satisfies Finding)
        : ({
            id: 'pci-link-down',
            severity: 'error',
            message: `a card in ${slot.name} gets no link: ${why}`,
            fix: "check this slot's supplies, its PHYs and its reference clock against the schematic",
            ...common,
          } satisfies Finding);
    }
  },
};

/** The slots whose port the tree enables and whose controller we simulate. */
function liveSlots({ sim, carrier, kernel, enabledNodes }: Bench) {
  return pciSlots(sim).flatMap((slot) => {
    const controller = carrier.nodeOf(slot.controller);
    const device = controller && kernel.topology.ownerOf(controller);
    if (!controller || !device || isAssumed(device) || device.status === 'unbound') return [];
    return enabledNodes.has(slot.node ?? controller) ? { slot, controller } : [];
  });
}

function reportOf({ controller, name, vendorId, deviceId, link, portType, classCode }: PciFunction): PciReport {
  const product = (portType && PORTS[portType]) ?? CLASSES[classCode];
  return {
    controller: nodeFor(controller)?.path ?? controller.name,
    address: name,
    vendorId,
    deviceId,
    link,
    ...(product !== undefined && { product }),
  };
}
