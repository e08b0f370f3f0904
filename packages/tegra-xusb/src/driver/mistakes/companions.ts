// What a SuperSpeed port can get wrong.
import { DeviceError, listOf, treeEdit, type Finding } from '@sdk/core';
import { COMPANION, modeOf, startsAsHost, switchesRole, type Port, type Present } from '../../binding/layout.js';
import type { Usage } from '../usage.js';
import { disagreement, quoted, typoOf, statusOf, type Mistake, type RelatedSite } from './helpers.js';
import { absenceOf, laneWithoutPort, stateOf } from './lanes.js';
import { misnamed } from './names.js';
import { listing } from './phys.js';

const OLD_SPELLING = 'nvidia,port';
const SPEEDS = ['super-speed', 'super-speed-plus'];

const pairingOf = ({ node, name }: Present<Port>): RelatedSite => ({
  at: { node, property: COMPANION, cell: 0 },
  message: `${name} names its companion here`,
});

/** A dual-role port, which is mostly the recovery port, is offered only to a lane that the device controller has. */
function choicesFor(usage: Usage, port: Port): Port[] {
  const isFree = (usb2: Port) => isFreeFor(usage, port, usb2);
  const fits = (usb2: Port) => startsAsHost(usb2) || (isFree(usb2) && usage.xudc?.entryFor(port.lane) !== undefined);
  return usage
    .enabledPorts('usb2')
    .filter((usb2) => usb2 !== usage.companionOf(port) && fits(usb2))
    .sort((one, other) => Number(isFree(other)) - Number(isFree(one)));
}

const isFreeFor = (usage: Usage, port: Port, usb2: Port) =>
  usage.superSpeedPortsOf(usb2).every((other) => other === port);

const pairings = (usage: Usage, port: Present<Port>, choices = choicesFor(usage, port)) =>
  choices.map(({ index }) => [treeEdit.set(port.node, COMPANION, [index])]);

function candidatesFor(usage: Usage, port: Port): string {
  const choices = listOf(
    choicesFor(usage, port).map(
      (usb2) => `<${usb2.index}> for ${isFreeFor(usage, port, usb2) ? '' : 'a hub on '}${usb2.name}`,
    ),
    'or',
  );
  return `the USB 2 port on the same connector${choices && ` (${choices})`}`;
}

/** What Linux refuses while it reads the port. */
export function requireSuperSpeedProperties(usage: Usage, port: Present<Port>): void {
  const { node, name } = port;
  if (node.u32(COMPANION) === undefined) {
    const size = node.property(COMPANION)?.bytes.length;
    const typo = [OLD_SPELLING, 'usb2-companion'].find((name) => node.has(name)) ?? typoOf(node, COMPANION);
    if (size === undefined && typo) {
      throw DeviceError.of('EINVAL', {
        id: 'xusb-companion-misspelt',
        message: `${name} gives its companion as ${typo}, which Linux does not read`,
        at: { node, property: typo },
        fix: `write ${COMPANION} = <${node.u32(typo) ?? '…'}>`,
        candidates: [[treeEdit.rename(node, typo, COMPANION)]],
      });
    }
    throw DeviceError.of(size === undefined ? 'EINVAL' : 'EOVERFLOW', {
      id: 'xusb-companion-missing',
      message: `${name} is enabled, but has no ${size === undefined ? '' : 'number in '}${COMPANION}`,
      at: size !== undefined || node.deletionOf(COMPANION) ? { node, property: COMPANION } : statusOf(node),
      fix: `set ${COMPANION} to ${candidatesFor(usage, port)}`,
      candidates: pairings(usage, port),
    });
  }

  const speed = node.string('maximum-speed') ?? '';
  if (!node.has('maximum-speed') || SPEEDS.includes(speed) || /^super-speed-plus-gen(2x1|1x2|2x2)$/.test(speed)) return;
  throw DeviceError.of('EINVAL', {
    id: 'xusb-maximum-speed',
    message: `the SuperSpeed port ${name} cannot be limited to "${speed}"`,
    at: { node, property: 'maximum-speed' },
    fix: `use ${quoted(SPEEDS)}; for USB 2 alone, disable this port and take its lane out of phys`,
  });
}

/** The USB 2 port whose phandle, or whose lane's, stands in place of its number. */
function companionByPhandle(usage: Usage, { node }: Present<Port>): Port | undefined {
  const value = node.u32(COMPANION) ?? 0;
  // One past the last port is likelier to be a count from 1.
  const target = value > usage.variant.ports.usb2 ? node.tree.byPhandle(value) : undefined;
  return target && usage.ports.find((port) => port.kind === 'usb2' && [port.node, port.lane.node].includes(target));
}

/** For a SuperSpeed port whose companion is not an enabled USB 2 port. */
export function companionUnusable(usage: Usage, port: Present<Port>): Mistake {
  const companion = usage.companionOf(port);
  if (!companion) {
    const { chip, ports } = usage.variant;
    const value = port.node.u32(COMPANION);
    const meant = companionByPhandle(usage, port);
    return {
      id: 'xusb-companion-out-of-range',
      message: meant
        ? `${port.name} gives its companion ${meant.name} as a phandle, but Linux reads ${COMPANION} as the number of a port`
        : `${port.name} is paired with USB 2 port ${value}, but ${chip} has only 0 to ${ports.usb2 - 1}`,
      at: pairingOf(port).at,
      fix: meant
        ? `write ${COMPANION} = <${meant.index}>`
        : `set ${COMPANION} to the number of ${candidatesFor(usage, port)}`,
      candidates: pairings(usage, port, meant && [meant]),
    };
  }
  // Where the lane is still in use, the port's status is the mistake.
  if (companion.lane.enabled && usage.usersOf(companion.lane).length > 0) return laneWithoutPort(usage, companion);
  return (
    misnamed(usage, companion) ?? {
      id: 'xusb-companion-disabled',
      message: `${port.name} is paired with ${companion.name}, which is ${stateOf(companion)}`,
      ...disagreement(pairingOf(port), absenceOf(companion, 'port', usage.node)),
      fix: `enable ${companion.name}, disable ${port.name} too, or name ${candidatesFor(usage, port)}`,
      candidates: [...(companion.node ? [[treeEdit.enable(companion.node)]] : []), ...pairings(usage, port)],
    }
  );
}

/** Tegra210 runs a port in the device role only with a SuperSpeed port mapped to it, so Linux borrows an unused one. */
export function requireSparePort(usage: Usage, port: Present<Port>): Port {
  const spare = usage.ports.find(({ kind, enabled }) => kind === 'usb3' && !enabled);
  if (spare) return spare;
  throw DeviceError.of('ENODEV', {
    id: 'xusb-no-spare-port',
    message: `${port.name} has mode "${modeOf(port)}" and no SuperSpeed port, so it must borrow one, but all are in use`,
    at: { node: port.node, property: 'mode' },
    related: usage.enabledPorts('usb3').map(pairingOf),
    fix: `pair a SuperSpeed port with it by ${COMPANION} = <${port.index}>, disable one, or set mode = "host"`,
  });
}

export function* auditCompanions(usage: Usage): Iterable<Finding> {
  for (const port of usage.enabledPorts('usb3')) {
    if (port.node.u32(COMPANION) === undefined || usage.companionOf(port)?.enabled) continue;
    yield { ...companionUnusable(usage, port), severity: 'error' };
  }

  // Behind a hub, one USB 2 host port serves any number of connectors.
  for (const companion of usage.enabledPorts('usb2').filter((port) => switchesRole(port) && !startsAsHost(port))) {
    const ports = usage.superSpeedPortsOf(companion);
    // The port that the device controller uses takes priority.
    const isGadgets = (port: Port) => Number(usage.xudc?.entryFor(port.lane) !== undefined);
    const [stray, ...others] = ports.toSorted((a, b) => isGadgets(a) - isGadgets(b));
    if (!stray || others.length === 0) continue;
    const { at, related = [] } = disagreement(pairingOf(stray), ...others.map(pairingOf));
    const mode = modeOf(companion);
    yield {
      id: 'xusb-companion-shared',
      severity: 'error',
      message: `${listOf(ports.map(({ name }) => name))} are paired with the same port, ${companion.name}, so they all take its mode "${mode}"`,
      at,
      related: [...related, { at: { node: companion.node, property: 'mode' }, message: `its mode is "${mode}"` }],
      fix: `set ${COMPANION} of ${stray.name} to ${candidatesFor(usage, stray)}`,
      candidates: pairings(usage, stray),
    };
  }
}

/** A SuperSpeed port takes its companion's mode, so a dual-role companion takes it from the host. */
export function* auditCompanionRoles(usage: Usage): Iterable<Finding> {
  const { xudc, host } = usage;
  for (const port of usage.enabledPorts('usb3')) {
    const companion = usage.companionOf(port);
    if (!companion?.node || !switchesRole(companion) || xudc?.entryFor(port.lane) || !xudc?.isReadable) continue;
    if (!port.lane.enabled) continue;
    const mode = modeOf(companion);
    const isGadgets = xudc.entryFor(companion.lane) !== undefined;
    const isHosts = host?.entryFor(port.lane) !== undefined;
    if (!isGadgets && !(mode === 'peripheral' && isHosts)) continue;
    const outcome = mode === 'otg' ? 'it works only while that port is host' : 'it never links';
    yield {
      id: 'xusb-companion-role',
      severity: mode === 'otg' ? 'warning' : 'error',
      message: `${port.name} takes the mode "${mode}" from ${companion.name}, but ${xudc.node.name} does not have its lane, so ${outcome}`,
      ...disagreement(
        pairingOf(port),
        { at: { node: companion.node, property: 'mode' }, message: `${companion.name} is "${mode}"` },
        { at: { node: xudc.node, property: 'phys' }, message: `the lane ${port.lane.name} is not listed here` },
      ),
      fix: `if they share a connector, add the lane ${port.lane.name} to the phys of ${xudc.node.name}; if not, name ${candidatesFor(usage, port)}`,
      candidates: [listing(xudc.node, port), ...pairings(usage, port)],
    };
  }
}
