import { listOf, referenceTo, siteOf, type Device, type Finding, type Site } from '@sdk/core';
import { ifReadable, specifiersOf, type DtNode } from '@sdk/dt';
import { CHANNELS } from '../registers.js';

interface Claim {
  /** The node with the `status`: the PCI bridge, for the EHCI and OHCI functions under it. */
  readonly owner: DtNode;
  readonly index: number;
  readonly at: Site;
}

const channelOf = (node: DtNode) => CHANNELS[node.u32('reg') ?? -1];
const isLive = (node: DtNode | undefined): boolean => !node || (node.enabled && isLive(node.parent));
/** HS-USB reads this line, a switch on the board, and does not probe unless the connector is set to it. */
const hasSwitch = ({ owner }: Claim) => owner.has('renesas,enable-gpios') || owner.has('renesas,enable-gpio');

function claimsOn(channel: DtNode): Claim[] {
  return [...channel.tree.nodes()].flatMap((node) => {
    if (!node.has('phys') || !isLive(node)) return [];
    const owner = node.compatible.length > 0 ? node : (node.parent ?? node);
    return (ifReadable(() => specifiersOf(node, { property: 'phys', cells: '#phy-cells' })) ?? [])
      .filter(({ provider }) => provider === channel)
      .map((entry) => ({ owner, index: entry.args[0] ?? 0, at: siteOf(node, entry) }));
  });
}

/** Both of a channel's controllers are enabled. Read from the tree, so that it does not depend on who came first. */
export function conflictOn(channel: DtNode, claims = claimsOn(channel)): Finding | undefined {
  const [first, second] = [0, 1].map((index) => claims.find((claim) => claim.index === index));
  const routes = channelOf(channel)?.routes;
  if (!first || !second || !routes) return undefined;
  const owners = [first.owner, second.owner];
  const [one, other] = owners.map(({ name }, index) => `${name} (${routes[index]?.controller})`);
  const both = `USB channel ${channel.u32('reg')} is claimed by both ${one} and ${other}`;
  const common = {
    at: { node: second.owner, property: 'status' },
    related: [
      { at: { node: first.owner, property: 'status' }, message: `${first.owner.name} is enabled here` },
      ...[first, second].map(({ at }) => ({ at, message: `${at.node.name} names the channel here` })),
    ],
    fix: `disable the one that the connector is not for: ${listOf(
      owners.map((node) => `${referenceTo(node)} { status = "disabled"; };`),
      'or',
    )}`,
  };
  if (hasSwitch(second)) {
    const message = `${both}; the second probes only while its enable line is active, and the first to start then keeps the channel`;
    return { id: 'usb-channel-switched', severity: 'note', message, ...common };
  }
  const message = `${both}; the first to start keeps it, and the other fails to probe`;
  return { id: 'usb-channel-conflict', severity: 'error', message, affects: owners, ...common };
}

export function unknownChannel(node: DtNode): Finding {
  const number = node.u32('reg');
  return {
    id: 'usb-channel-unknown',
    severity: 'error',
    message: `${node.name} ${number === undefined ? 'has no channel number' : `is channel ${number}`}, but only channels 0 and 2 can be routed`,
    at: { node, property: 'reg' },
    fix: 'set reg = <0> for the channel of HS-USB, or reg = <2> for that of xHCI',
  };
}

export function noSuchController(channel: DtNode, index: number): Finding {
  const choices = channelOf(channel)?.routes.map(({ controller }, cell) => `${cell} for ${controller}`) ?? ['0', '1'];
  return {
    id: 'bad-specifier',
    severity: 'error',
    message: `${channel.name} has no controller ${index}`,
    fix: `use ${listOf(choices, 'or')}`,
  };
}

/** Covers the functions under a PCI bridge too, which are no devices of the tree's own. */
export function* auditChannels(device: Device): Iterable<Finding> {
  for (const node of device.requireNode().children) {
    const channel = channelOf(node);
    const claims = claimsOn(node);
    if (!channel) {
      yield unknownChannel(node);
      continue;
    }
    const sound: Claim[] = [];
    for (const claim of claims) {
      const { index, at, owner } = claim;
      const controller = channel.routes[index]?.controller;
      const actual = controllerOf(owner);
      if (!controller) yield { ...noSuchController(node, index), at, affects: [owner] };
      else if (actual && actual !== controller) yield misrouted(claim, node, controller, actual);
      else sound.push(claim);
    }
    const conflict = conflictOn(node, sound);
    if (conflict) yield conflict;
  }
}

function controllerOf({ compatible }: DtNode): string | undefined {
  if (compatible.includes('renesas,rcar-gen2-usbhs')) return 'HS-USB';
  if (compatible.includes('renesas,rcar-gen2-xhci')) return 'xHCI';
  return compatible.includes('renesas,pci-rcar-gen2') ? 'PCI EHCI/OHCI' : undefined;
}

function misrouted({ owner, index, at }: Claim, channel: DtNode, chosen: string, actual: string): Finding {
  const choices = Object.entries(CHANNELS).flatMap(([number, { routes }]) => {
    const cell = routes.findIndex(({ controller }) => controller === actual);
    if (cell < 0) return [];
    const node = channel.parent?.children.find((each) => each.u32('reg') === Number(number));
    return node
      ? `<${referenceTo(node)} ${cell}> for channel ${number}`
      : `the phandle of a new channel with reg = <${number}>, followed by ${cell}`;
  });
  return {
    id: 'usb-channel-misrouted',
    severity: 'error',
    message: `the ${index} in this entry gives USB channel ${channel.u32('reg')} to ${chosen}, but ${owner.name} is the ${actual} controller`,
    at,
    affects: [owner],
    fix: `write ${listOf(choices, 'or')}`,
  };
}
