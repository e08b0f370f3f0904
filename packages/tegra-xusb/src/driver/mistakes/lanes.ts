// Pads, lanes and ports that are not enabled together, and what a lane's own node can get wrong.
import { DeviceError, isWithin, listOf, siteOf, treeEdit } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { childNamed, FUNCTION, isEnabled, superSpeedFunctionOf } from '../../binding/layout.js';
import { type Lane, type Pad, type Part, type Port, type Present } from '../../binding/layout.js';
import type { Usage } from '../usage.js';
import {
  disagreement,
  muxedTo,
  phandleTo,
  quoted,
  typoOf,
  statusOf,
  type Mistake,
  type RelatedSite,
} from './helpers.js';
import { likelyFunctions } from './functions.js';
import { misnamed, misnamedAncestor } from './names.js';

export const stateOf = (part: Part): string => (part.node ? 'disabled' : 'not in the tree');

/** Where a part is switched off, or where it would stand. */
export function absenceOf(part: Part, noun: string, parent: DtNode): RelatedSite {
  const group = childNamed(parent, `${noun}s`) ?? parent;
  const at = part.node ? statusOf(part.node) : { node: group, property: group.deletionOf(part.name) && part.name };
  return { at, message: `the ${noun} ${part.name} is ${stateOf(part)}` };
}

export function requirePads(usage: Usage): void {
  const { node, pads } = usage;
  if (childNamed(node, 'pads')) return;
  // Linux falls back on Tegra124's old binding, and follows a null pointer on any other chip.
  const mistake = pads.map((pad) => misnamed(usage, pad)).find(Boolean) ?? {
    id: 'xusb-group-missing',
    message: `${node.name} has no "pads" node, so Linux takes it for Tegra124's old binding and crashes`,
    at: { node },
    fix: `add pads { … } with ${quoted(pads.map(({ name }) => name))}, as in the chip's .dtsi`,
  };
  throw DeviceError.of('EFAULT', mistake);
}

export function requireLanes(usage: Usage, pad: Present<Pad>): DtNode {
  const lanes = childNamed(pad.node, 'lanes');
  if (lanes) return lanes;
  const own = usage.lanes.filter((lane) => lane.pad === pad);
  const mistake = own.map((lane) => misnamed(usage, lane)).find(Boolean) ?? {
    id: 'xusb-group-missing',
    message: `the pad ${pad.name} is enabled, but has no "lanes" node`,
    at: { node: pad.node },
    fix: `put its lanes in lanes { … }, or disable the pad`,
  };
  throw DeviceError.of('ENODEV', mistake);
}

export function requireFunction(usage: Usage, lane: Present<Lane>): void {
  const { node, name, pad } = lane;
  const { functions } = pad.variant;
  const value = node.string(FUNCTION);
  if (value !== undefined && functions.includes(value)) return;

  const fix = `set ${FUNCTION} = ${quoted(likelyFunctions(usage, lane))}`;
  const candidates = likelyFunctions(usage, lane).map((each) => [treeEdit.set(node, FUNCTION, each)]);
  const property = node.property(FUNCTION);
  if (!property) {
    const typo = typoOf(node, FUNCTION) ?? (node.has('function') ? 'function' : undefined);
    throw DeviceError.of('EINVAL', {
      id: 'xusb-lane-function',
      message: `the lane ${name} is enabled, but has no ${FUNCTION}`,
      at: typo ? { node, property: typo } : statusOf(node),
      fix: typo ? `rename ${typo} to ${FUNCTION}` : fix,
      candidates: typo ? [[treeEdit.rename(node, typo, FUNCTION)]] : candidates,
    });
  }
  const unreadable = property.bytes.length === 0 ? 'ENODATA' : 'EILSEQ';
  throw DeviceError.of(value === undefined ? unreadable : 'EINVAL', {
    id: 'xusb-lane-function',
    message: value ? `the lane ${name} has no function "${value}"` : `${FUNCTION} of the lane ${name} is not a name`,
    at: { node, property: FUNCTION },
    fix,
    candidates,
  });
}

export function laneCells(node: DtNode): Mistake {
  const cells = node.u32('#phy-cells');
  return {
    id: 'xusb-lane-cells',
    message:
      cells === undefined
        ? `the lane ${node.name} has no #phy-cells, so Linux drops it from phys, with every entry after it`
        : `the lane ${node.name} has #phy-cells = <${cells}>, but a lane takes no arguments`,
    at: { node, property: '#phy-cells' },
    fix: 'set #phy-cells = <0>, and list the lane in phys by its phandle alone',
    candidates: [[treeEdit.set(node, '#phy-cells', [0])]],
  };
}

const enabling = ({ node }: { readonly node: DtNode | undefined }) => node && [[treeEdit.enable(node)]];

function portWithoutFunction({ name, candidates }: Port, enabledHere: RelatedSite): Mistake {
  const [first = enabledHere, ...others] = candidates.filter(isEnabled).map((lane) => ({
    at: { node: lane.node, property: FUNCTION },
    message: `the lane ${lane.name} is ${muxedTo(lane.function)}`,
  }));
  const wanted = candidates[0] && superSpeedFunctionOf(candidates[0]);
  const lanes = listOf(
    candidates.map((lane) => lane.name),
    'or',
  );
  return {
    id: 'xusb-port-without-lane',
    message: `the port ${name} is enabled, but ${first.message}`,
    ...disagreement(first, ...others, enabledHere),
    fix: `enable ${lanes} with ${FUNCTION} = "${wanted}", or disable ports/${name}`,
    candidates: candidates.flatMap(({ node }) =>
      node && wanted ? [[treeEdit.enable(node), treeEdit.set(node, FUNCTION, wanted)]] : [],
    ),
  };
}

export function portWithoutLane(usage: Usage, port: Present<Port>): Mistake {
  const { lane } = port;
  const { pad } = lane;
  const stray = misnamed(usage, pad.enabled ? lane : pad);
  if (stray) return stray;

  const enabledHere = { at: statusOf(port.node), message: `the port ${port.name} is enabled` };
  if (lane.enabled) return portWithoutFunction(port, enabledHere);
  if (!pad.node || !pad.enabled) {
    return {
      id: 'xusb-pad-disabled',
      message: `the port ${port.name} is enabled, but the pad ${pad.name}, which holds its lane, is ${stateOf(pad)}`,
      ...disagreement(absenceOf(pad, 'pad', usage.node), enabledHere),
      fix: `set status = "okay" on pads/${pad.name}, or disable its ports and take its lanes out of phys`,
      candidates: enabling(pad),
    };
  }
  const wanted = port.kind === 'usb3' && pad.variant.mux ? superSpeedFunctionOf(lane) : 'xusb';
  const unmuxed = lane.function === wanted ? '' : ` with ${FUNCTION} = "${wanted}"`;
  return {
    id: 'xusb-port-without-lane',
    message: `the port ${port.name} is enabled, but its lane ${lane.name} is ${stateOf(lane)}`,
    ...disagreement(absenceOf(lane, 'lane', pad.node), enabledHere),
    fix: `set status = "okay" on pads/${pad.name}/lanes/${lane.name}${unmuxed}, or disable ports/${port.name} too`,
    candidates: lane.node && [
      [treeEdit.enable(lane.node), ...(unmuxed ? [treeEdit.set(lane.node, FUNCTION, wanted)] : [])],
    ],
  };
}

/** The host lists this lane under the name of an enabled port, and lacks that port's own. */
function inPlaceOfAnother({ host, ports }: Usage, { lane }: Port): Mistake | undefined {
  const entry = host?.entryFor(lane);
  const meant = ports.find((port) => port.enabled && port.name === entry?.name && !host?.entryFor(port.lane));
  if (!host || !entry || !meant?.node || !meant.lane.node || !meant.lane.enabled) return undefined;
  return {
    id: 'xusb-lane-without-port',
    message: `${host.node.name} lists the lane ${lane.name} as "${meant.name}", but the lane of that port is ${meant.lane.name}`,
    ...disagreement(
      { at: siteOf(host.node, entry), message: `${host.node.name} uses the lane` },
      { at: statusOf(meant.node), message: `the port ${meant.name} is enabled` },
    ),
    fix: `list ${phandleTo(meant.lane.node)} in its place`,
    candidates: [[treeEdit.replaceCells(host.node, 'phys', entry.cell, [meant.lane.node])]],
  };
}

/** For a lane that a controller uses. One that nobody uses can do without its port. */
export function laneWithoutPort(usage: Usage, port: Port): Mistake {
  const { lane } = port;
  const users = usage.usersOf(lane);
  const uses = users.flatMap((user) => {
    const entry = user.entryFor(lane);
    return entry ? [{ at: siteOf(user.node, entry), message: `${user.node.name} uses the lane` }] : [];
  });
  const names = users.map(({ node }) => node.name).join(' and ') || 'a controller';
  return (
    misnamed(usage, port) ??
    inPlaceOfAnother(usage, port) ?? {
      id: 'xusb-lane-without-port',
      message: `the lane ${lane.name} is in the phys of ${names}, but its port is ${stateOf(port)}`,
      ...disagreement(absenceOf(port, 'port', usage.node), ...uses),
      fix: `set status = "okay" on ports/${port.name}, or take the lane out of phys and phy-names`,
      candidates: enabling(port),
    }
  );
}

/** Why a pad controller that is up will never offer the PHY at `provider`; undefined if the PHY is someone else's. */
export function laneNeverOffered(usage: Usage, provider: DtNode, use: RelatedSite): Mistake | undefined {
  if (!isWithin(provider, usage.node)) return undefined;
  const pad = usage.laneAt(provider)?.pad;
  if (pad) {
    return {
      id: 'xusb-pad-disabled',
      message: `${provider.name} is in phys, but the pad ${pad.name} is disabled, so that PHY never appears`,
      ...disagreement(absenceOf(pad, 'pad', usage.node), use),
      fix: `set status = "okay" on pads/${pad.name}, or take its lanes out of phys and phy-names`,
      candidates: enabling(pad),
    };
  }
  return (
    misnamedAncestor(usage, provider) ?? {
      id: 'xusb-phy-not-a-lane',
      message: `${provider.path} is not a lane that Linux drives on ${usage.variant.chip}, so that PHY never appears`,
      at: use.at,
      fix: 'point the entry at a node under the "lanes" of a pad, or remove it and its name',
    }
  );
}
