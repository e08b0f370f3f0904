import type { DeviceTree } from '@sdk/dt';

/** The rate of the USB crystal, which no phandle leads to: it is found by its compatible. 0 if there is none. */
export function usbCrystalHz(tree: DeviceTree): number {
  const nodes = [...tree.nodes()].filter(({ compatible }) => compatible.includes('samsung,clock-xusbxti'));
  return nodes.flatMap((node) => node.u32('clock-frequency') ?? []).at(-1) ?? 0;
}
