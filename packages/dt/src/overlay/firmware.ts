import { stringBytes } from '../bytes.js';
import type { DeviceTree } from '../tree/device-tree.js';
import type { DtNode } from '../tree/node.js';

// Firmware that reads config.txt has an overlay format of its own, which adds to libfdt's.

export const overridesOf = (tree: DeviceTree) => tree.root.child('__overrides__');

export const isForFirmware = (tree: DeviceTree) =>
  overridesOf(tree) !== undefined || tree.root.children.some((fragment) => fragment.child('__dormant__'));

/** The firmware gives the I2C buses, and their parameters, a second name that says who uses them. */
export const firmwareSynonym = (name: string) =>
  name.replace(/^i2c(?:_arm)?(?=_baudrate$|$)/, 'i2c1').replace(/^i2c_vc(?=_baudrate$|$)/, 'i2c0');

/** The node that the firmware takes a label for, when the base has no such label: an alias, or a synonym. */
export function aliasedNode(base: DeviceTree, label: string): DtNode | undefined {
  return base.find(label) ?? base.find(`&${firmwareSynonym(label)}`);
}

/** The firmware adds to a kernel command line that is there, where it would replace any other value. */
export function joinedArguments(node: DtNode, name: string, more: string): Uint8Array | undefined {
  const before = name === 'bootargs' ? node.string(name) : undefined;
  return before ? stringBytes([`${before} ${more}`]) : undefined;
}

export function warnIfDormant(tree: DeviceTree, overlay: DeviceTree): void {
  const has = (name: string) => overlay.root.children.some((fragment) => fragment.child(name));
  if (has('__overlay__') || !has('__dormant__')) return;
  const names = overridesOf(overlay)?.properties.map(({ name }) => name) ?? [];
  tree.warnings.push({
    message: `${overlay.file}: every fragment is dormant, so the overlay changes nothing`,
    hint: names.length > 0 ? `add a parameter after its name and a comma: ${names.join(', ')}` : undefined,
  });
}
