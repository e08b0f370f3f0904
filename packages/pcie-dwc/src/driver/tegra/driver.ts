import { driverWithVariants, type Driver } from '@sdk/core';
import type { TegraPcieChip } from '../../binding/chip.js';
import { draftBinding } from '../../binding/spellings.js';
import { auditDraftLanes } from './audit-lanes.js';
import { audit, controllerOf } from './audit.js';
import { probeEndpoint } from './endpoint.js';
import { getResources } from './resources.js';
import { probeRootPort } from './root-port.js';

const PROPERTIES = [
  'nvidia,bpmp nvidia,aspm-cmrt-us nvidia,aspm-pwr-on-t-us nvidia,aspm-l0s-entrance-latency-us nvidia,enable-srns',
  'nvidia,update-fc-fixup nvidia,enable-ext-refclk nvidia,refclk-select-gpios nvidia,disable-aspm-states',
  'snps,enable-cdm-check vddio-pex-ctl-supply vpcie3v3-supply vpcie12v-supply reset-gpios wake-gpios linux,pci-domain',
  'nvidia,init-link-speed iommu-map iommu-map-mask',
].flatMap((line) => line.split(' '));

/** The driver of Tegra194's and Tegra234's controllers, in both modes. `chip` is for its findings alone. */
export function tegraPcieDriver(chip: TegraPcieChip): Driver {
  return driverWithVariants<{ generation: TegraPcieChip['name']; isEndpoint?: boolean }>({
    name: 'tegra194-pcie',
    variants: {
      'nvidia,tegra194-pcie': { generation: 'tegra194' },
      'nvidia,tegra194-pcie-ep': { generation: 'tegra194', isEndpoint: true },
      'nvidia,tegra234-pcie': { generation: 'tegra234' },
      'nvidia,tegra234-pcie-ep': { generation: 'tegra234', isEndpoint: true },
    },
    properties: PROPERTIES,
    unknownBinding: draftBinding,
    probe(device, { generation, isEndpoint }) {
      const resources = getResources(device, generation);
      if (isEndpoint) probeEndpoint(resources);
      else probeRootPort(resources, chip.name === 'tegra194' ? controllerOf(device.requireNode(), chip) : undefined);
    },
    audit: (device) => audit(device, chip),
    auditAssumed(device) {
      const controller = controllerOf(device.requireNode(), chip);
      return controller ? auditDraftLanes(device, chip, controller) : [];
    },
  });
}
