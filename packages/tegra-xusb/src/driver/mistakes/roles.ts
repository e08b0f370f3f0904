// Modes, role switches, and what tells a role switch its role.
import { DeviceError, treeEdit, type Finding } from '@sdk/core';
import { closestName, endpointsOf, type DtNode } from '@sdk/dt';
import { enableLineOf } from '@sdk/regulator';
import { roleSensorsOf } from '@sdk/usb';
import {
  defaultRoleOf,
  modeOf,
  MODES,
  needsRoleSwitch,
  servesXusb,
  switchesRole,
  type Port,
  type Present,
} from '../../binding/layout.js';
import { railAt, VBUS } from '../../binding/vbus.js';
import type { Usage } from '../usage.js';
import { disagreement, quoted, typoOf, statusOf, type Mistake, type RelatedSite } from './helpers.js';

export const ROLE_SWITCH = 'usb-role-switch';
const DEFAULT_MODE = 'role-switch-default-mode';

const hasGpio = (node: DtNode, name: string): boolean => Boolean(node.u32(`${name}-gpios`) || node.u32(`${name}-gpio`));

/** Whether anything says that a dual-role port is ever to be host. Some are wired for recovery alone. */
export function isMeantToHost(usage: Usage, port: Present<Port>): boolean {
  if (modeOf(port) !== 'otg' || !servesXusb(port.lane)) return false;
  const lanes = [port, ...usage.superSpeedPortsOf(port)].map(({ lane }) => lane);
  return (
    !usage.xudc?.entryFor(port.lane) ||
    lanes.some((lane) => usage.host?.entryFor(lane)) ||
    port.node.children.some((connector) => hasGpio(connector, 'id'))
  );
}

export function requireRoleSwitch(port: Present<Port>): void {
  const { node, name } = port;
  if (!needsRoleSwitch(port) || node.has(ROLE_SWITCH)) return;
  const typo = typoOf(node, ROLE_SWITCH);
  throw DeviceError.of('EINVAL', {
    id: 'xusb-role-switch-missing',
    message: `${name} has mode "${modeOf(port)}", but no ${ROLE_SWITCH}`,
    at: { node, property: typo ?? (node.deletionOf(ROLE_SWITCH) ? ROLE_SWITCH : 'mode') },
    fix: typo ? `rename ${typo} to ${ROLE_SWITCH}` : `add ${ROLE_SWITCH} to the port, or set mode = "host"`,
    candidates: [[typo ? treeEdit.rename(node, typo, ROLE_SWITCH) : treeEdit.set(node, ROLE_SWITCH)]],
  });
}

function invalidMode({ node, name }: Present<Port>): Mistake {
  const mode = node.string('mode') ?? '';
  const meant = mode === 'device' ? 'peripheral' : closestName(mode, MODES);
  const needsSwitch = meant !== undefined && meant !== 'host' && !node.has(ROLE_SWITCH);
  return {
    id: 'xusb-port-mode',
    message: `${name} has mode "${mode}", which Linux does not know, so it leaves the port switched off`,
    at: { node, property: 'mode' },
    fix: `set mode = ${quoted(meant ? [meant] : MODES)}${needsSwitch ? ` and add ${ROLE_SWITCH}` : ''}`,
    candidates: (meant ? [meant] : MODES).map((each) => [treeEdit.set(node, 'mode', each)]),
  };
}

/** For a port with no `mode` that was evidently not meant to be the host port that this makes it. */
function missingMode({ node, name }: Present<Port>): Mistake | undefined {
  if (node.string('mode') !== undefined) return undefined;
  const typo = node.has('dr_mode') ? 'dr_mode' : typoOf(node, 'mode');
  const meant = typo && node.string(typo);
  if (meant ? meant === 'host' : !node.has(ROLE_SWITCH)) return undefined;
  return {
    id: 'xusb-port-mode',
    message: `${name} has ${meant ? typo : ROLE_SWITCH} but no mode, so Linux makes it a host port with no role switch`,
    at: { node, property: meant ? typo : node.deletionOf('mode') ? 'mode' : ROLE_SWITCH },
    fix: meant ? `rename ${typo} to mode` : 'set mode = "otg" or "peripheral"',
    candidates: meant ? [[treeEdit.rename(node, typo, 'mode')]] : [],
  };
}

/** For an enabled port that the device controller lists, and that has no role switch for it to wait on. */
export function gadgetOnHostPort(port: Present<Port>, use: RelatedSite): Mistake {
  if (modeOf(port) === 'invalid') return invalidMode(port);
  const { node, name } = port;
  const xudc = use.at.node.name;
  return (
    missingMode(port) ?? {
      id: 'xusb-device-on-host-port',
      message: `${xudc} uses ${name}, which is a host port, and waits for ever for its role switch`,
      ...disagreement(use, { at: { node, property: 'mode' }, message: `${name} is a host port` }),
      fix: `give ${name} mode = "otg" and ${ROLE_SWITCH}, list the dual-role port's lane in its place, or disable ${xudc}`,
    }
  );
}

function modeIgnored({ variant }: Usage, { node, name }: Present<Port>): Finding {
  const mode = node.string('mode');
  return {
    id: 'xusb-port-mode',
    severity: 'warning',
    message: `${name} has ${mode === undefined ? 'a mode that is not a string' : `mode "${mode}"`}, but on ${variant.chip} Linux makes every XUSB port a host port, and drives its VBUS`,
    at: { node, property: 'mode' },
    fix: `set mode = "host"; for a device port, give the lane nvidia,function = "snps" and use its EHCI controller`,
  };
}

/** A connector's driver sets the role when it probes. Without an ID line, that is never the host role. */
function* overruledDefault(port: Present<Port>): Iterable<Finding> {
  const { node, name } = port;
  if (port.fork || modeOf(port) !== 'otg' || defaultRoleOf(port) !== 'host') return;
  const { host, device: connector } = roleSensorsOf(node) ?? {};
  if (host || !connector?.enabled || !connector.compatible.includes('gpio-usb-b-connector')) return;
  yield {
    id: 'xusb-default-role',
    severity: 'error',
    message: `${name} does not stay a host: its connector has no id-gpios, and so takes that role away when it probes`,
    at: { node, property: DEFAULT_MODE },
    related: [{ at: { node: connector, property: 'vbus-gpios' }, message: 'this line alone decides the role' }],
    fix: 'give the connector id-gpios; or, if the port is always a host, disable the connector',
    candidates: [[treeEdit.set(connector, 'status', 'disabled')]],
  };
}

export function* auditModes(usage: Usage): Iterable<Finding> {
  for (const port of usage.enabledPorts('usb2')) {
    const { node, name } = port;
    if (!servesXusb(port.lane)) continue;
    if (port.isAlwaysHost) {
      if (modeOf(port) === 'invalid' || modeOf(port) === 'peripheral') yield modeIgnored(usage, port);
      continue;
    }
    if (modeOf(port) === 'invalid') yield { ...invalidMode(port), severity: 'error' };
    const missing = missingMode(port);
    if (missing) yield { ...missing, severity: 'warning' };

    yield* overruledDefault(port);

    const role = defaultRoleOf(port);
    const isImpossible = role === 'host' && modeOf(port) === 'peripheral';
    if (!switchesRole(port) || !node.has(DEFAULT_MODE) || (role !== 'none' && !isImpossible)) continue;
    yield {
      id: 'xusb-default-role',
      severity: 'warning',
      message: `${name} cannot start in the role "${node.string(DEFAULT_MODE) ?? ''}", so it is dead until its role is set`,
      at: { node, property: DEFAULT_MODE },
      fix: `set ${DEFAULT_MODE} = ${quoted(modeOf(port) === 'otg' ? ['host', 'peripheral'] : ['peripheral'])}`,
    };
  }
}

/** Why a connector child will never set the role. */
function connectorFault(node: DtNode): Pick<Finding, 'message' | 'at' | 'fix'> | undefined {
  const { compatible } = node;
  if (!node.enabled) return { message: 'is disabled', at: statusOf(node), fix: 'set status = "okay"' };
  const readsPins = hasGpio(node, 'id') || hasGpio(node, 'vbus');
  if (compatible.includes('gpio-usb-b-connector') && !readsPins) {
    return {
      message: 'has neither id-gpios nor vbus-gpios, so its driver fails with ENODEV',
      at: { node, property: 'vbus-gpios' },
      fix: 'add vbus-gpios or id-gpios',
    };
  }
  // The first string brings the driver, and the second lets it find the switch in its parent.
  const lacking = ['gpio-usb-b-connector', 'usb-b-connector'].find((name) => !compatible.includes(name));
  if (!readsPins || !lacking || endpointsOf(node).length > 0) return undefined;
  return {
    message: `is not compatible with "${lacking}"`,
    at: { node, property: 'compatible' },
    fix: 'set compatible = "gpio-usb-b-connector", "usb-b-connector"',
  };
}

function disabledAround(node: DtNode | undefined): DtNode | undefined {
  return node?.enabled ? disabledAround(node.parent) : node;
}

/** Type-C controllers may also find a role switch by a phandle of their own. */
export function isPointedAt({ tree, phandle }: DtNode): boolean {
  if (phandle === undefined) return false;
  return (tree.nodesByProperty().get(ROLE_SWITCH) ?? []).some((node) => node.u32(ROLE_SWITCH) === phandle);
}

/** Many recovery ports never had an ID line, so only one that was deleted or left empty counts. */
function lostIdLine(usage: Usage, port: Present<Port>, connector: DtNode): boolean {
  const isLost = connector.has('id-gpios') || connector.deletionOf('id-gpios');
  if (hasGpio(connector, 'id') || !isLost || !isMeantToHost(usage, port)) return false;
  const rail = railAt(port.node, VBUS);
  return rail !== undefined && enableLineOf(rail) !== undefined;
}

export function* auditRoleSources(usage: Usage): Iterable<Finding> {
  for (const port of usage.enabledPorts('usb2')) {
    const { node, name } = port;
    if (!switchesRole(port) || !servesXusb(port.lane) || defaultRoleOf(port) !== 'none') continue;
    const related = [{ at: { node, property: ROLE_SWITCH }, message: `the role switch of ${name}` }];
    const otherwise = `, or give ${name} a ${DEFAULT_MODE}`;

    const connector = node.children.find((child) => child.baseName === 'connector' || child.compatible.length > 0);
    const remotes = endpointsOf(node).flatMap(({ remoteDevice }) => remoteDevice ?? []);
    if (remotes.some((remote) => !disabledAround(remote))) continue;
    const off = disabledAround(remotes[0]);
    const fault = connector ? connectorFault(connector) : off && connectorFault(off);
    if (fault) {
      const message = `nothing sets the role of ${name}: ${(connector ?? off)?.name} ${fault.message}`;
      // A Type-C controller is mostly disabled because the carrier has none.
      const roles = quoted(modeOf(port) === 'otg' ? ['host', 'peripheral'] : ['peripheral']);
      const fix = connector ? fault.fix + otherwise : `set ${DEFAULT_MODE} = ${roles} on ports/${name}`;
      yield { id: 'xusb-role-never-set', severity: 'warning', ...fault, message, related, fix };
    } else if (connector && lostIdLine(usage, port, connector)) {
      yield {
        id: 'xusb-role-never-set',
        severity: 'warning',
        message: `${name} has a VBUS switch for the host role, but without id-gpios its connector never makes it a host`,
        at: { node: connector, property: 'id-gpios' },
        related,
        fix: `give the connector id-gpios; or, if ${name} is only ever a device, set mode = "peripheral"`,
      };
    } else if (!connector && !isPointedAt(node)) {
      // Several of NVIDIA's own boards leave the role of their recovery port to user space.
      const isGadgets = usage.xudc?.entryFor(port.lane) !== undefined || usage.xudc?.isReadable === false;
      const removed = ['connector', 'port'].find((child) => node.deletionOf(child));
      yield {
        id: 'xusb-role-never-set',
        severity: isGadgets && !removed ? 'note' : 'warning',
        message: `${name} has a role switch but no connector, so it is neither host nor device until user space sets its role`,
        at: { node, property: ROLE_SWITCH },
        fix: `add a connector node or a link to the Type-C controller${otherwise}`,
      };
    }
  }
}
