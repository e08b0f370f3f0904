import { referenceTo, treeEdit, type Finding } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import type { Block, Carrier } from '@sdk/sim';

function finding(on: DtNode, off: DtNode, severity: Finding['severity'], outcome: string): Finding {
  return {
    id: 'usb-companion-disabled',
    severity,
    message: `${on.name} is enabled without ${off.name}, which shares its port, so ${outcome}`,
    at: { node: off, property: 'status' },
    related: [{ at: { node: on, property: 'status' }, message: 'this enables the port' }],
    affects: [on],
    fix: `set status = "okay" on ${referenceTo(off)}`,
    candidates: [[treeEdit.set(off, 'status', 'okay')]],
  };
}

/** What a port loses where the tree enables only one of its two controllers. */
export function halfPairFinding(carrier: Carrier, ehciBlock: Block, ohciBlock: Block): Finding | undefined {
  const [ehci, ohci] = [carrier.nodeOf(ehciBlock), carrier.nodeOf(ohciBlock)];
  if (!ehci || !ohci || ehci.enabled === ohci.enabled) return undefined;
  // A node under the controller is a hub or a chip that is soldered to the port.
  if ((ehci.enabled ? ehci : ohci).children.some((child) => child.enabled && child.has('reg'))) return undefined;
  if (ohci.enabled) return finding(ohci, ehci, 'warning', 'high-speed devices run at 12 Mb/s');
  const outcome = 'keyboards, mice and other low- and full-speed devices work there only behind a high-speed hub';
  return finding(ehci, ohci, 'note', outcome);
}
