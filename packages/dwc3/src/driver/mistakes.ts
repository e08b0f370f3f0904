// Roles that Linux passes over, or only warns of.
import { referenceTo, treeEdit, type Device, type Finding } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { roleSensorsOf } from '@sdk/usb';
import { DEFAULT_MODE, ROLE_SWITCH, sensorsOf, type DrMode } from '../binding.js';

const drModeOf = (node: DtNode) => ({ node, property: 'dr_mode' });

/** An error where the tree shows that the port is meant to be a host too. Otherwise it may be for a gadget alone. */
export function roleUnchosen(node: DtNode, outcome: string): Finding | undefined {
  // A value that Linux does not know has a finding of its own, which says what was meant.
  if ((node.string('dr_mode') ?? 'otg') !== 'otg') return undefined;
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

/**
 * A controller that follows a role switch or an extcon, and that nothing can tell of a device. Linux does not let user
 * space set the role switch. A default that is stated is taken to be meant.
 */
export function hostUnsensed({ kernel }: Device, node: DtNode): Finding | undefined {
  if (node.has(ROLE_SWITCH) && node.has(DEFAULT_MODE)) return undefined;
  const { host, device } = sensorsOf(node);
  const common = { id: 'dwc3-role-unchosen', severity: 'warning', affects: [node] } as const;
  const never = `${node.name} never becomes a host`;
  if (host) {
    const disabled = kernel.topology.disabledAncestorOf(host);
    return (
      disabled && {
        ...common,
        message: `${never}: ${disabled.name}, which would set its role, is disabled`,
        at: { node: disabled, property: 'status' },
        related: [{ at: { node, property: ROLE_SWITCH }, message: 'the role switch that it would set' }],
        fix: `enable ${referenceTo(disabled)}; if it is not fitted, set ${DEFAULT_MODE} on ${referenceTo(node)}`,
        candidates: [[treeEdit.enable(disabled)], [treeEdit.set(node, DEFAULT_MODE, 'host')]],
      }
    );
  }
  if (device?.has('data-role')) return undefined;
  if (device) {
    return {
      ...common,
      message: `${never}: ${device.name}, which sets its role, has no ID line`,
      at: { node: device, property: 'id-gpios' },
      related: [{ at: drModeOf(node), message: 'it is meant to take either role' }],
      fix: `give ${referenceTo(device)} its id-gpios, or set dr_mode = "peripheral" on ${referenceTo(node)}`,
    };
  }
  const hasExtcon = node.has('extcon');
  return {
    ...common,
    message: `${never}: no connector or Type-C controller is linked to its role switch${hasExtcon ? ', which takes the place of its extcon' : ''}`,
    at: { node, property: ROLE_SWITCH },
    fix: hasExtcon
      ? `delete ${ROLE_SWITCH}`
      : `link its port to the connector's, or set ${DEFAULT_MODE} to the role that it should have`,
    candidates: [[hasExtcon ? treeEdit.delete(node, ROLE_SWITCH) : treeEdit.set(node, DEFAULT_MODE, 'host')]],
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
