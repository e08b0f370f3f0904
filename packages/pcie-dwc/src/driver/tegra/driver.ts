import { driverWithVariants, type Driver } from '@sdk/core';
import type { TegraPcieChip } from '../../binding/chip.js';
import { L4T_32, L4T_35, MAINLINE, type PcieBinding } from '../../binding/kernels.js';
import { draftBinding } from '../../binding/spellings.js';
import { isEndpoint } from '../../binding/tree.js';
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
const DRAFT_PROPERTIES = [
  'nvidia,controller-id nvidia,max-speed nvidia,init-speed nvidia,plat-gpios nvidia,disable-clock-request',
  'nvidia,aspm-cmrt nvidia,aspm-pwr-on-t nvidia,aspm-l0s-entrance-latency nvidia,update_fc_fixup',
].flatMap((line) => line.split(' '));

/** The driver of Tegra194's and Tegra234's controllers, in both modes. `chip` is for its findings alone. */
export function tegraPcieDriver(chip: TegraPcieChip): Driver {
  const l4t32: Driver = {
    ...driverFor(chip, L4T_32),
    properties: [...PROPERTIES, ...DRAFT_PROPERTIES],
    unknownBinding: (node) => (isEndpoint(node) ? 'L4T 32 has a driver of its own for the endpoint mode' : undefined),
  };
  return { ...driverFor(chip, MAINLINE), forks: { 'l4t-32': [l4t32], 'l4t-35': [driverFor(chip, L4T_35)] } };
}

function driverFor(chip: TegraPcieChip, binding: PcieBinding): Driver {
  return driverWithVariants<{ generation: TegraPcieChip['name']; isEndpoint?: boolean }>({
    name: 'tegra194-pcie',
    kconfig: ({ compatible }) => ({
      symbols: [`PCIE_TEGRA194_${compatible.some((name) => name.endsWith('-ep')) ? 'EP' : 'HOST'}|PCIE_TEGRA194`],
    }),
    variants: {
      'nvidia,tegra194-pcie': { generation: 'tegra194' },
      'nvidia,tegra194-pcie-ep': { generation: 'tegra194', isEndpoint: true },
      'nvidia,tegra234-pcie': { generation: 'tegra234' },
      'nvidia,tegra234-pcie-ep': { generation: 'tegra234', isEndpoint: true },
    },
    properties: PROPERTIES,
    logMessages: () => import('../log-messages.js'),
    unknownBinding: draftBinding,
    probe(device, { generation, isEndpoint }) {
      const resources = getResources(device, generation, binding);
      const controller = controllerOf(device.requireNode(), chip);
      if (isEndpoint) probeEndpoint(resources, controller);
      else probeRootPort(resources, chip.name === 'tegra194' && !binding.isDraft ? controller : undefined);
    },
    audit: (device) => audit(device, chip, binding),
    auditAssumed(device) {
      const controller = controllerOf(device.requireNode(), chip);
      return controller ? auditDraftLanes(device, chip, controller) : [];
    },
  });
}
