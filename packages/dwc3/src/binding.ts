// What a controller's node says about its role. The driver acts on it, and the model wires the board by it.
import type { Site } from '@sdk/core';
import { endpointsOf, type DtNode } from '@sdk/dt';
import { roleSensorsOf, type RoleSensors, type UsbRole } from '@sdk/usb';
import type { Dwc3Mode } from './registers.js';

export const ROLE_SWITCH = 'usb-role-switch';
export const DEFAULT_MODE = 'role-switch-default-mode';

export type DrMode = 'host' | 'peripheral' | 'otg';

/** A missing or unknown `dr_mode` means both roles. */
export function askedModeOf(node: DtNode): DrMode {
  const mode = node.string('dr_mode');
  return mode === 'host' || mode === 'peripheral' ? mode : 'otg';
}

/** A core that is built with one role has it whatever the tree says. */
export const modeOf = (node: DtNode, built: Dwc3Mode): DrMode => (built === 'dual-role' ? askedModeOf(node) : built);

/** The role while no cable is seen. Only a role switch can make that the host's. */
export const defaultRoleOf = (node: DtNode): UsbRole =>
  node.has(ROLE_SWITCH) && node.string(DEFAULT_MODE) === 'host' ? 'host' : 'device';

const firstPhandleOf = (node: DtNode, property: string): DtNode | undefined =>
  node.tree.byPhandle(node.cells(property)?.[0] ?? 0);

/** The node that the driver takes for its extcon device: the one named, or else whatever its first PHY is linked to. */
export function extconOf(node: DtNode): { readonly provider: DtNode | undefined; readonly via: Site } | undefined {
  if (node.has('extcon')) return { provider: firstPhandleOf(node, 'extcon'), via: { node, property: 'extcon' } };
  const phy = node.has(ROLE_SWITCH) ? undefined : firstPhandleOf(node, 'phys');
  const [link] = phy ? endpointsOf(phy) : [];
  if (!link?.remoteDevice?.enabled) return undefined;
  return { provider: link.remoteDevice, via: { node: link.endpoint, property: 'remote-endpoint' } };
}

/** What tells a dual-role controller of each kind of cable. A role switch takes the place of an extcon. */
export function sensorsOf(node: DtNode): RoleSensors {
  if (node.has(ROLE_SWITCH)) return roleSensorsOf(node) ?? {};
  const provider = extconOf(node)?.provider;
  const seesNoId =
    provider?.compatible.includes('linux,extcon-usb-gpio') && !provider.has('id-gpios') && !provider.has('id-gpio');
  return { host: seesNoId ? undefined : provider, device: provider };
}
