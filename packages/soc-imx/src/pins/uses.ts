import type { SupplierLink } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import type { Run } from '@sdk/run';

/** A GPIO line of the chip that USB or PCIe depends on. */
export interface GpioUse {
  readonly node: DtNode;
  readonly link: SupplierLink;
  readonly bank: number;
  readonly line: number;
  /** The controller that depends on it. */
  readonly controller: DtNode;
}

const FOLLOWED = new Set(['regulator', 'phy', 'clock', 'reset']);
/** Phandles that no framework lists as links. */
const OTHER_SUPPLIERS = ['fsl,usbphy', 'extcon'];

/** The lines of each enabled controller, its hubs and connectors, and of the rails, PHYs and clocks behind them. */
export function gpioUsesOf({ chipMap, kernel, enabledNodes }: Run): GpioUse[] {
  const uses: GpioUse[] = [];
  const seen = new Set<DtNode>();
  for (const { name } of chipMap.blocks) {
    const controller = chipMap.nodeOf(name);
    if (!controller || !/^(usb|pcie)$/.test(controller.baseName)) continue;
    const queue = [controller];
    for (const node of queue) {
      if (seen.has(node) || !enabledNodes.has(node) || node.has('gpio-controller')) continue;
      seen.add(node);
      if (node.path.startsWith(controller.path)) queue.push(...node.children);
      for (const property of OTHER_SUPPLIERS)
        queue.push(...(node.cells(property) ?? []).flatMap((each) => node.tree.byPhandle(each) ?? []));
      for (const link of kernel.topology.linksOf(node)) {
        if (FOLLOWED.has(link.kind)) queue.push(link.provider);
        const bank = link.kind === 'gpio' && /^gpio(\d)$/.exec(chipMap.blockOf(link.provider)?.name ?? '')?.[1];
        if (bank) uses.push({ node, link, bank: Number(bank), line: link.args[0] ?? 0, controller });
      }
    }
  }
  return uses;
}
