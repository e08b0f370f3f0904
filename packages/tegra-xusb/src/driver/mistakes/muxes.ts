// Lanes whose mux sends them away from the controller that lists them.
import { hex, listOf, siteOf, type Finding } from '@sdk/core';
import { FUNCTION, isEnabled, servesXusb, SUPERSPEED, type Lane, type Present } from '../../binding/layout.js';
import type { Usage } from '../usage.js';
import { disagreement, muxedTo, statusOf, type Mistake, type RelatedSite } from './helpers.js';
import { ehciControllersOn } from './ehci.js';
import { laneWithoutPort } from './lanes.js';

const muxOf = ({ node, name, function: selected }: Present<Lane>): RelatedSite => ({
  at: { node, property: FUNCTION },
  message: `the lane ${name} is ${muxedTo(selected)}`,
});

const usesOf = (usage: Usage, lane: Lane): RelatedSite[] =>
  usage.usersOf(lane).flatMap((user) => {
    const entry = user.entryFor(lane);
    return entry ? [{ at: siteOf(user.node, entry), message: `${user.node.name} lists the lane ${lane.name}` }] : [];
  });

/** For a lane that is muxed to SuperSpeed, and that the silicon joins to no SuperSpeed port. */
export function laneLeadsNowhere(usage: Usage, lane: Lane): Mistake {
  const choices = usage.ports
    .filter(({ kind }) => kind === 'usb3')
    .map(({ name, candidates }) => `${candidates.map((each) => each.name).join(' or ')} for ${name}`);
  return {
    id: 'xusb-lane-function',
    message: `the lane ${lane.name} is muxed to "${SUPERSPEED}", but ${usage.variant.chip} has no SuperSpeed port behind it`,
    at: lane.node && { node: lane.node, property: FUNCTION },
    related: usesOf(usage, lane),
    fix: `give it another function; SuperSpeed needs ${listOf(choices)}`,
  };
}

export function hsicInUse(usage: Usage, lane: Lane): Mistake {
  const [use] = usesOf(usage, lane);
  return {
    id: 'xusb-hsic-unsupported',
    message: `Linux 6.12 crashes when it powers the HSIC lane ${lane.name}, on a supply that it never asked for`,
    at: use?.at ?? (lane.node && { node: lane.node }),
    fix: `take the lane out of phys and phy-names; an EHCI controller can drive it with ${FUNCTION} = "snps"`,
  };
}

/** Listing a lane that belongs to EHCI is how a stock board has its pad powered, and is right while that EHCI runs. */
function usb2MuxedAway(usage: Usage, lane: Present<Lane>, uses: RelatedSite[]): Finding | undefined {
  const address = lane.function === 'snps' ? usage.variant.ehciControllers?.[lane.index] : undefined;
  const owners = address === undefined ? [] : ehciControllersOn(usage, lane);
  if (owners.some(({ status }) => status !== 'disabled')) return undefined;

  const owner = owners[0]?.node;
  const idle = address === undefined ? '' : `, and the EHCI controller at ${hex(address)} is not enabled`;
  const related = [...uses, ...(owner ? [{ at: statusOf(owner), message: `${owner.name} is disabled` }] : [])];
  return {
    id: 'xusb-lane-muxed-away',
    // A UART on these pins is a choice; a USB port that no controller has is not.
    severity: lane.function === 'snps' ? 'error' : 'warning',
    message: `${muxOf(lane).message}${idle}, so no USB 2 device appears on it`,
    ...disagreement(muxOf(lane), ...related),
    affects: uses.map(({ at }) => at.node),
    fix: `set ${FUNCTION} = "xusb"${owner ? `, or enable ${owner.name}` : ''}`,
  };
}

function superSpeedMuxedAway(lane: Present<Lane>, uses: RelatedSite[]): Finding {
  return {
    id: 'xusb-lane-muxed-away',
    severity: 'warning',
    message: `${muxOf(lane).message}, so it carries no USB, though it is in the phys of ${uses[0]?.at.node.name}`,
    ...disagreement(muxOf(lane), ...uses),
    fix: `take it out of phys and phy-names, or set ${FUNCTION} = "${SUPERSPEED}" and enable its port`,
  };
}

/** For a lane that an enabled SATA controller lists, and that is muxed to something else. */
export function takenFromSata({ kernel }: Usage, lane: Lane): Mistake | undefined {
  if (!isEnabled(lane) || lane.function === 'sata' || !lane.pad.variant.functions.includes(lane.function ?? '')) {
    return undefined;
  }
  for (const node of lane.node.tree.nodesByProperty().get('phys') ?? []) {
    if (!node.compatible.some((name) => name.endsWith('ahci')) || kernel.topology.disabledAncestorOf(node)) continue;
    const entry = kernel.topology.linksOf(node).find(({ provider }) => provider === lane.node);
    if (!entry) continue;
    return {
      id: 'xusb-lane-muxed-away',
      message: `${muxOf(lane).message}, so ${node.name}, which lists it, never sees a disk`,
      ...disagreement(muxOf(lane), { at: siteOf(node, entry), message: `${node.name} lists the lane` }),
      affects: [node],
      fix: `set ${FUNCTION} = "sata", or disable ${node.name}`,
    };
  }
  return undefined;
}

function secondLane(port: string, taken: Present<Lane>, lane: Present<Lane>): Finding {
  return {
    id: 'xusb-lane-conflict',
    severity: 'warning',
    message: `the lanes ${taken.name} and ${lane.name} are both muxed to ${port}, which can have only one; Linux takes ${taken.name}`,
    ...disagreement(muxOf(lane), muxOf(taken)),
    fix: 'give the lane that does not lead to the connector another function, or disable it',
  };
}

function faultOf(usage: Usage, lane: Present<Lane>): Finding | undefined {
  const sata = takenFromSata(usage, lane);
  if (sata) return { ...sata, severity: 'error' };
  const uses = usesOf(usage, lane);
  const port = usage.portOn(lane);
  if (lane.function === SUPERSPEED && port?.enabled && port.lane !== lane && isEnabled(port.lane)) {
    return secondLane(port.name, port.lane, lane);
  }
  if (uses.length === 0) return undefined;
  if (lane.pad.name === 'usb2') return servesXusb(lane) ? undefined : usb2MuxedAway(usage, lane, uses);
  if (lane.pad.variant.mux?.activeBit === undefined) return undefined;
  if (!servesXusb(lane)) return superSpeedMuxedAway(lane, uses);
  // Tegra210 fails the probe for these two. Tegra124 leaves the port clamped.
  if (lane.function !== SUPERSPEED || port?.enabled) return undefined;
  return { ...(port ? laneWithoutPort(usage, port) : laneLeadsNowhere(usage, lane)), severity: 'warning' };
}

export const auditMuxes = (usage: Usage): Finding[] =>
  usage.lanes.filter(isEnabled).flatMap((lane) => faultOf(usage, lane) ?? []);
