import { siteOf, type Finding, type Site } from '@sdk/core';
import { FUNCTION, type Lane, type Present } from '../../binding/layout.js';
import type { Usage } from '../usage.js';
import { disagreement, muxedTo, statusOf } from './helpers.js';

function unusable({ node, name, enabled, function: selected }: Present<Lane>, use: Site): Finding {
  const state = enabled ? muxedTo(selected) : 'disabled';
  const rootPort = use.node.name;
  return {
    id: enabled ? 'xusb-lane-muxed-away' : 'xusb-phy-disabled',
    severity: 'warning',
    message: `${rootPort} lists the lane ${name}, which is ${state}, so its link cannot use it`,
    ...disagreement(
      { at: enabled ? { node, property: FUNCTION } : statusOf(node), message: `the lane is ${state}` },
      { at: use, message: `${rootPort} lists the lane` },
    ),
    affects: [use.node],
    fix: `enable the lane with ${FUNCTION} = "pcie-x1" or "pcie-x4", or take it out of the phys of ${rootPort}`,
  };
}

function shared({ name }: Lane, first: Site, second: Site): Finding {
  const by =
    first.node === second.node ? `twice by ${first.node.name}` : `by both ${first.node.name} and ${second.node.name}`;
  return {
    id: 'pcie-lane-shared',
    severity: 'warning',
    message: `the lane ${name} is listed ${by}, but can carry only one lane of one link`,
    ...disagreement({ at: second, message: 'it is listed here' }, { at: first, message: 'it is also listed here' }),
    affects: [second.node],
    fix: 'check the schematic for where this lane goes, and correct the other entry',
  };
}

/** The pad controller's lanes that Tegra210's PCIe root ports list, where no PCIe driver is there to judge them. */
export function* auditRootPortLanes(usage: Usage): Iterable<Finding> {
  const { devices, topology } = usage.kernel;
  const rootPorts = [...devices]
    .filter(({ compatible, status }) => status !== 'disabled' && compatible.includes('nvidia,tegra210-pcie'))
    .flatMap(({ node }) => node?.children.filter(({ enabled }) => enabled) ?? []);
  const uses = new Map<Lane, Site>();
  for (const rootPort of rootPorts) {
    for (const entry of topology.linksOf(rootPort).filter(({ property }) => property === 'phys')) {
      const lane = usage.laneAt(entry.provider);
      if (!lane) continue;
      const [earlier, use] = [uses.get(lane), siteOf(rootPort, entry)];
      uses.set(lane, use);
      if (earlier) yield shared(lane, earlier, use);
      else if (!lane.enabled || !lane.function?.startsWith('pcie-'))
        yield unusable({ ...lane, node: entry.provider }, use);
    }
  }
}
