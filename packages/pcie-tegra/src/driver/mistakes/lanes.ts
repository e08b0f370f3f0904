// The root ports' phys, checked against the pad controller's lanes. Linux silently carries on without any of them.
import { siteOf, type Finding } from '@sdk/core';
import { specifiersOf, type DtNode, type Specifier } from '@sdk/dt';
import { NUM_LANES, type PortNode } from '../../binding.js';
import type { PcieVariant, Split } from '../../variants.js';
import type { Mistake } from './ports.js';

const FUNCTION = 'nvidia,function';

export const padctlOf = ({ tree }: DtNode): DtNode | undefined =>
  tree.nodes().find(({ compatible }) => compatible.some((name) => name.endsWith('-xusb-padctl')));

const entriesOf = ({ node }: PortNode) =>
  specifiersOf(node, { property: 'phys', cells: '#phy-cells', names: 'phy-names' });

/** The entries of `phy-names` that Linux asks a port for. */
export const phyNamesOf = ({ width }: PortNode): string[] => Array.from({ length: width }, (_, lane) => `pcie-${lane}`);

const isFetched = (port: PortNode, { name = '', index }: Specifier) =>
  phyNamesOf(port).includes(name) && port.node.strings('phy-names')?.indexOf(name) === index;

const pcieFunctionFor = ({ index }: PortNode, { chip }: PcieVariant) =>
  chip === 'tegra124' ? 'pcie' : index === 0 ? 'pcie-x4' : 'pcie-x1';

/** For a lane of `port` that is muxed to something else. */
export function muxedAway(port: PortNode, lane: DtNode, variant: PcieVariant): Mistake | undefined {
  const selected = lane.string(FUNCTION);
  if (!lane.enabled || selected === undefined || selected.startsWith('pcie')) return undefined;
  return {
    id: 'pcie-tegra-lane-muxed-away',
    message: `${port.node.name} uses the lane ${lane.name}, which is muxed to "${selected}"`,
    at: { node: lane, property: FUNCTION },
    related: [{ at: { node: port.node, property: 'phys' }, message: `${port.node.name} lists its lanes here` }],
    fix: `set ${FUNCTION} = "${pcieFunctionFor(port, variant)}", or do without that lane on ${port.node.name}`,
  };
}

/** `isVital` where the port has no link without the lane. Without any other, it is only narrower. */
function faultOfEntry(port: PortNode, entry: Specifier, isVital: boolean, variant: PcieVariant): Finding | undefined {
  const { node } = port;
  const lane = entry.provider;
  const muxed = muxedAway(port, lane, variant);
  if (muxed) return { ...muxed, severity: 'error' };

  const severity = isVital && !variant.powersLanesTogether ? 'error' : 'warning';
  if (!lane.enabled) {
    return {
      id: 'pcie-tegra-lane-unpowered',
      severity,
      message: `the lane ${lane.name} is in the phys of ${node.name}, but is disabled, so Linux goes on without it`,
      at: { node: lane, property: 'status' },
      related: [{ at: siteOf(node, entry), message: `${node.name} lists it` }],
      fix: `enable it with ${FUNCTION} = "${pcieFunctionFor(port, variant)}", or take it out of phys and phy-names`,
    };
  }
  if (isFetched(port, entry)) return undefined;
  const names = phyNamesOf(port).map((name) => `"${name}"`);
  return {
    id: 'pcie-tegra-lane-unpowered',
    severity,
    message: `Linux never asks ${node.name} for the lane ${lane.name}, since it goes by the names ${names.join(', ')}`,
    at: { node, property: 'phy-names' },
    related: [
      { at: siteOf(node, entry), message: `this is the lane ${lane.name}` },
      { at: { node, property: NUM_LANES }, message: 'there is one name for each lane' },
    ],
    fix: `name the entries by their place in the link, not in the pad: ${names.slice(0, entriesOf(port).length).join(', ')}`,
  };
}

/** For a port whose first lane no enabled port lists. */
function firstLaneUnlisted(port: PortNode, name: string, all: readonly PortNode[], variant: PcieVariant): Finding {
  const { node } = port;
  const lane = node.tree.find(`${padctlOf(node)?.path}/pads/pcie/lanes/${name}`);
  const split = all.map((each) => ({
    at: { node: each.node, property: NUM_LANES },
    message: `${each.node.name} has ${each.width}, which decides where each port starts`,
  }));
  const muxed = lane && muxedAway(port, lane, variant);
  if (muxed) return { ...muxed, severity: 'error', related: [...(muxed.related ?? []), ...split] };
  return {
    id: 'pcie-tegra-lane-unpowered',
    severity: variant.powersLanesTogether ? 'warning' : 'error',
    message: `${node.name} starts at the lane ${name}, which is not in its phys, so ${variant.powersLanesTogether ? 'it has power only while another lane is in use' : 'nothing powers it'}`,
    at: { node, property: 'phys' },
    related: split,
    fix: `enable that lane with ${FUNCTION} = "${pcieFunctionFor(port, variant)}", and list it first in phys, as "pcie-0"`,
  };
}

/** One finding for each port at most. The silicon gives a port its lanes, so any port may list any of them. */
export function* auditLanes(ports: readonly PortNode[], split: Split, variant: PcieVariant): Iterable<Finding> {
  const enabled = ports.filter(({ node }) => node.enabled);
  const listed = enabled.flatMap(entriesOf).map(({ provider }) => provider.name);
  const blamed = new Set<DtNode | undefined>();
  for (const port of enabled) {
    const first = `pcie-${split.padLanes?.[port.index]?.[0]}`;
    const faults = entriesOf(port).flatMap(
      (entry) => faultOfEntry(port, entry, entry.provider.name === first, variant) ?? [],
    );
    const fault = listed.includes(first)
      ? (faults.find(({ severity }) => severity === 'error') ?? faults[0])
      : firstLaneUnlisted(port, first, ports, variant);
    if (fault && !blamed.has(fault.at?.node)) yield fault;
    blamed.add(fault?.at?.node);
  }
}

/** With `phys` on the controller, Linux follows the first binding, and never reads those of the ports. */
export function physOnController(node: DtNode): Mistake {
  return {
    id: 'pcie-tegra-phys-misplaced',
    message: `${node.name} has phys of its own, so Linux looks only for one named "pcie" there, and never for the lanes`,
    at: { node, property: 'phys' },
    fix: 'move phys to each root port, with phy-names = "pcie-0", "pcie-1" and so on',
  };
}
