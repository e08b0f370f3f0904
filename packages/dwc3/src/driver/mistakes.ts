// Roles that Linux passes over, or only warns of.
import { referenceTo, treeEdit, type Finding } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { roleSensorsOf } from '@sdk/usb';
import { DEFAULT_MODE, ROLE_SWITCH, type DrMode } from '../binding.js';

const drModeOf = (node: DtNode) => ({ node, ...(node.has('dr_mode') && { property: 'dr_mode' }) });

/** An error where the tree shows that the port is meant to be a host too. Otherwise it may be for a gadget alone. */
export function roleUnchosen(node: DtNode, outcome: string): Finding {
  const sensor = roleSensorsOf(node)?.host;
  const common = { id: 'dwc3-role-unchosen', at: { node, property: 'dr_mode' }, affects: [node] };
  if (sensor?.enabled || node.string(DEFAULT_MODE) === 'host') {
    const ignored = sensor ? `${sensor.name} cannot set its role` : `${DEFAULT_MODE} is not read`;
    return {
      ...common,
      severity: 'error',
      message: `${node.name} never becomes a host: without ${ROLE_SWITCH}, ${ignored}, and ${outcome}`,
      fix: `add ${ROLE_SWITCH} to ${referenceTo(node)}`,
      candidates: [[treeEdit.set(node, ROLE_SWITCH)]],
    };
  }
  const device = node.children.find((child) => child.enabled && /^usb[\da-f]+,/.test(child.compatible[0] ?? ''));
  return {
    ...common,
    severity: device ? 'error' : 'warning',
    message: `${node.name} never becomes a host${device ? ` for ${device.name}` : ''}: it is dual-role with nothing to choose its role, and ${outcome}`,
    fix: `set dr_mode = "host" for a Type-A socket or a hub, or "peripheral" for a gadget; for both roles, add ${ROLE_SWITCH} or an extcon`,
    candidates: [[treeEdit.set(node, 'dr_mode', 'host')]],
  };
}

/** Linux does not let user space set this role switch, so the port keeps its default. A default that is stated is meant. */
export function roleSwitchUnlinked(node: DtNode): Finding | undefined {
  const sensors = roleSensorsOf(node);
  if (!node.has(ROLE_SWITCH) || node.has(DEFAULT_MODE) || sensors?.host || sensors?.device) return undefined;
  return {
    id: 'dwc3-role-unchosen',
    severity: 'warning',
    message: `${node.name} never becomes a host: no connector or Type-C controller is linked to its role switch${node.has('extcon') ? ', which takes the place of its extcon' : ''}`,
    at: { node, property: ROLE_SWITCH },
    affects: [node],
    fix: node.has('extcon')
      ? `delete ${ROLE_SWITCH}`
      : `link its port to the connector's, or set ${DEFAULT_MODE} to the role that it should have`,
    candidates: [[node.has('extcon') ? treeEdit.delete(node, ROLE_SWITCH) : treeEdit.set(node, DEFAULT_MODE, 'host')]],
  };
}

export function roleSwitchUnused(node: DtNode, mode: DrMode): Finding | undefined {
  const sensors = node.has(ROLE_SWITCH) ? roleSensorsOf(node) : undefined;
  const sensor = sensors?.host ?? sensors?.device;
  if (!sensor?.enabled || !sensor.parent?.enabled) return undefined;
  return {
    id: 'dwc3-role-switch-unused',
    severity: 'warning',
    message: `${node.name} is only a ${mode} and registers no role switch, so the driver of ${sensor.name} waits for one for ever`,
    at: drModeOf(node),
    related: [{ at: { node, property: ROLE_SWITCH }, message: 'this promises a role switch' }],
    affects: [node],
    fix: `set dr_mode = "otg", or delete ${ROLE_SWITCH}`,
    candidates: [[treeEdit.set(node, 'dr_mode', 'otg')], [treeEdit.delete(node, ROLE_SWITCH)]],
  };
}

export const modeUnsupported = (node: DtNode, mode: DrMode): Finding => ({
  id: 'dwc3-mode-unsupported',
  severity: 'error',
  message: `${node.name} is built as a ${mode} only, so Linux makes it one whatever dr_mode says`,
  at: drModeOf(node),
  affects: [node],
  fix: `set dr_mode = "${mode}", and use another controller for the other role`,
});
