// What a controller's node says about its role. The driver acts on it, and the model wires the board by it.
import type { DtNode } from '@sdk/dt';
import { roleSensorsOf, type RoleSensors } from '@sdk/usb';

export const ROLE_SWITCH = 'usb-role-switch';

/** A missing or unknown `dr_mode` means both roles. */
export function askedModeOf(node: DtNode | undefined): 'host' | 'peripheral' | 'otg' {
  const mode = node?.string('dr_mode');
  return mode === 'host' || mode === 'peripheral' ? mode : 'otg';
}

/** The detectors of VBUS and of ID, in that order. Either may be left out with a zero. */
export const extconsOf = (node: DtNode): (DtNode | undefined)[] =>
  [0, 1].map((cell) => node.tree.byPhandle(node.cells('extcon')?.[cell] ?? 0));

/** Whether the role follows the core's own ID pin. */
export const usesIdPin = (node: DtNode | undefined): boolean => !node || !(node.has(ROLE_SWITCH) || extconsOf(node)[1]);

export const isGpioDetector = ({ compatible }: DtNode): boolean => compatible.includes('linux,extcon-usb-gpio');
export const hasLine = (node: DtNode, name: string): boolean => node.has(`${name}-gpios`) || node.has(`${name}-gpio`);

/** Undefined where user space chooses. The controller's own node stands for its ID pin and its VBUS comparator. */
export function sensorsOf(node: DtNode): RoleSensors | undefined {
  const [vbus, id] = extconsOf(node);
  if (id) return { host: isGpioDetector(id) && !hasLine(id, 'id') ? undefined : id, device: vbus ?? node };
  return node.has(ROLE_SWITCH) ? roleSensorsOf(node) : { host: node, device: vbus ?? node };
}
