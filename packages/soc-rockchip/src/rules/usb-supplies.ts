import { referenceTo, treeEdit, type Finding } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import type { Rule, Run } from '@sdk/run';
import { isSoc } from '../soc.js';
import { dwc3sOf, pairsOf } from '../tables/usb-hosts.js';

const SUPPLIES = ['phy-supply', 'vbus-supply'];

/** A VBUS rail that is named where no driver reads it, and that nothing else has switched on. */
function* check({ chip, chipMap, carrier }: Run): Iterable<Finding> {
  const soc = chip?.name;
  if (!isSoc(soc)) return;
  const hosts = [
    ...dwc3sOf(soc).map(({ block, usb2 }) => ({ blocks: [block], usb2 })),
    ...pairsOf(soc).map(({ ehci, ohci, usb2 }) => ({ blocks: [ehci, ohci], usb2 })),
  ];
  const seen = new Set<DtNode>();
  for (const { blocks, usb2 } of hosts) {
    const phy = usb2 && chipMap.nodeOf(usb2.phy);
    const port = phy?.children.find(({ baseName }) => baseName === usb2?.port);
    const controllers = blocks.flatMap(({ name }) => chipMap.nodeOf(name) ?? []).filter(({ enabled }) => enabled);
    if (!phy?.enabled || !port?.enabled || port.has('phy-supply') || controllers.length === 0) continue;

    const places = [port, phy, ...controllers].flatMap((node) => SUPPLIES.map((property) => ({ node, property })));
    const at = places.find(({ node, property }) => carrier.rail(node, property)?.value === false);
    const rail = at && at.node.tree.byPhandle(at.node.u32(at.property) ?? 0);
    if (!at || !rail || seen.has(at.node)) continue;
    seen.add(at.node);
    yield {
      id: 'rockchip-vbus-misplaced',
      severity: 'error',
      message: `no driver reads ${at.property} of ${at.node.name}, so ${rail.name} stays off`,
      at,
      affects: controllers,
      fix: `move it to ${referenceTo(port)}, as phy-supply`,
      candidates: [[treeEdit.delete(at.node, at.property), treeEdit.set(port, 'phy-supply', [rail])]],
    };
  }
}

export const usbSupplies: Rule = {
  check,
  findings: {
    'rockchip-vbus-misplaced': {
      summary: 'The VBUS rail of a Rockchip USB port is named where Linux does not look',
      explanation:
        "Mainline switches VBUS through phy-supply on the otg-port or host-port node of the USB 2 PHY. Rockchip's own kernel also reads vbus-supply there, so trees that come from it often have that. Neither is read on the PHY itself or on the controller.",
    },
  },
};
