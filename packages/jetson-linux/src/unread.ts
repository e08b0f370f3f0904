// What NVIDIA's trees have, up to L4T 35, that its kernel makes no device of or does not follow.
import type { DtNode } from '@sdk/dt';
import type { KernelName } from './kernels.js';

const PARTITIONS = 'tegra-power-domains';
const isPartition = (node: DtNode | undefined) => node?.parent?.compatible.includes(PARTITIONS) === true;

/** Trees have the USB nodes of both L4T 28 and L4T 32, and each kernel has drivers for its own alone. */
export function isForAnotherKernel({ compatible }: DtNode, kernel: KernelName): boolean {
  if (kernel !== 'l4t-28' && kernel !== 'l4t-32') return false;
  const other = kernel === 'l4t-28' ? /^nvidia,tegra18x-xusb-padctl$/ : /^nvidia,tegra186-(xusb-padctl|xotg)$/;
  // The mailbox lies in the host controller's registers, and that driver serves it.
  return compatible.some((name) => other.test(name) || /^nvidia,tegra\d+-xusb-mbox$/.test(name));
}

export function isUnfollowed(node: DtNode, property: string): boolean {
  // The kernel registers each partition by its compatible, whatever the status of the node above.
  if (property === 'power-domains') return isPartition(node.tree.byPhandle(node.u32(property) ?? 0));
  // The OTG state machine shares the pad controller's interrupt.
  if (property === 'interrupts') return node.compatible.includes('nvidia,tegra186-xotg');
  if (!/gpios?$/.test(property)) return false;
  // The bootloader reads these, as plain numbers.
  if (node.path.startsWith('/eeprom-manager/')) return true;
  // A hog that waits for an overlay to give it gpio-hog.
  return property === 'gpios' && node.compatible.length === 0 && node.parent?.has('gpio-controller') === true;
}
