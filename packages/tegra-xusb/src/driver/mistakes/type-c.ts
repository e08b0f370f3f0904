// Port controllers that look for a role switch where the pad controller has none.
import { treeEdit, type Finding, type Site } from '@sdk/core';
import { endpointsOf, type DtNode } from '@sdk/dt';
import { modeOf, type Port, type Present } from '../../binding/layout.js';
import type { Usage } from '../usage.js';
import { isPointedAt, ROLE_SWITCH } from './roles.js';

/** The node from which a driver starts its search. `either` tries its connector first. */
type Origin = 'connector' | 'self' | 'either';

/** The drivers that do not start without a switch that the tree leads them to. Others do without, or never ask. */
const SWITCH_CONSUMERS: Readonly<Record<string, Origin>> = {
  'apple,cd321x': 'connector',
  'cypress,cypd4226': 'connector',
  'fcs,fusb302': 'either',
  'google,cros-ec-typec': 'connector',
  'gpio-usb-b-connector': 'self',
  'maxim,max33359': 'either',
  'mediatek,mt6360-tcpc': 'either',
  'mediatek,mt6370-tcpc': 'either',
  'nxp,ptn5110': 'either',
  'nxp,ptn5150': 'self',
  'richtek,rt1711h': 'either',
  'richtek,rt1715': 'either',
  'richtek,rt1719': 'connector',
  'st,stm32g0-typec': 'connector',
  'st,stusb1600': 'connector',
  tcpci: 'either',
  'ti,hd3ss3220': 'either',
  'ti,tps25750': 'connector',
  'ti,tps6598x': 'connector',
  'ti,tusb320': 'connector',
  'ti,tusb320l': 'connector',
};

interface Lookup {
  readonly target: DtNode;
  readonly at: Site;
}

/** Linux stops at the first linked node that claims to be a switch. Failing that, it follows a phandle without checking. */
function lookUpFrom(node: DtNode): Lookup | undefined {
  for (const { endpoint, remoteDevice: target } of endpointsOf(node)) {
    if (target?.enabled && target.has(ROLE_SWITCH))
      return { target, at: { node: endpoint, property: 'remote-endpoint' } };
  }
  const target = node.tree.byPhandle(node.u32(ROLE_SWITCH) ?? 0);
  return target && { target, at: { node, property: ROLE_SWITCH } };
}

function lookupsOf(node: DtNode): Lookup[] {
  const origin = node.compatible.map((name) => SWITCH_CONSUMERS[name]).find(Boolean);
  if (!origin) return [];
  const connectors =
    origin === 'self' ? [] : node.children.filter((child) => child.baseName === 'connector' && child.enabled);
  const found = connectors.flatMap((connector) => lookUpFrom(connector) ?? []);
  const own = origin === 'connector' || found.length > 0 ? undefined : lookUpFrom(node);
  return own ? [own] : found;
}

function switchNeverRegistered({ node, name, isAlwaysHost }: Present<Port>, consumer: DtNode, { at }: Lookup): Finding {
  const isByPhandle = at.property === ROLE_SWITCH;
  const claim = isByPhandle ? at : { node, property: ROLE_SWITCH };
  const dualRole = `set mode = "otg"${node.has(ROLE_SWITCH) ? '' : ` and add ${ROLE_SWITCH}`}`;
  return {
    id: 'xusb-role-switch-on-host-port',
    severity: 'error',
    message: `${name} is a host port, so Linux gives it no role switch, and ${consumer.name}, which waits for one, never starts`,
    at: claim,
    related: [
      { at: { node, property: 'mode' }, message: `${name} is a host port` },
      ...(isByPhandle ? [] : [{ at, message: `this link leads ${consumer.name} to it` }]),
    ],
    affects: [consumer],
    fix: `remove ${ROLE_SWITCH} from ${claim.node.name}${isAlwaysHost ? '' : `, or, if ${name} is to change roles, ${dualRole}`}`,
    candidates: [
      [treeEdit.delete(claim.node, ROLE_SWITCH)],
      ...(isAlwaysHost ? [] : [[treeEdit.set(node, 'mode', 'otg'), treeEdit.set(node, ROLE_SWITCH)]]),
    ],
  };
}

/** A connector inside a host port is not among those that wait: Linux makes no device of it. */
export function* auditRoleSwitchConsumers(usage: Usage): Iterable<Finding> {
  const { tree } = usage.node;
  for (const port of usage.enabledPorts('usb2')) {
    if (modeOf(port) !== 'host' || !(port.node.has(ROLE_SWITCH) || isPointedAt(port.node))) continue;
    for (const consumer of tree.nodesByProperty().get('compatible') ?? []) {
      const lookup = lookupsOf(consumer).find(({ target }) => target === port.node);
      if (!lookup || consumer.parent === port.node || usage.kernel.topology.disabledAncestorOf(consumer)) continue;
      yield switchNeverRegistered(port, consumer, lookup);
    }
  }
}
