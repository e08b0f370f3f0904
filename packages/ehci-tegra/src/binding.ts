import { ifReadable, specifierAt, specifiersOf, type DeviceTree, type DtNode } from '@sdk/dt';

// What the tree says of a port. The drivers act on it, and the model's connectors follow it.

export const PHY_PROPERTY = { property: 'nvidia,phy', cells: 0 };
export const RESET_GPIO = 'nvidia,phy-reset';
export const DR_MODES = ['host', 'peripheral', 'otg'];

export const phyNodeOf = (controller: DtNode): DtNode | undefined =>
  ifReadable(() => specifierAt(controller, PHY_PROPERTY, 0))?.provider;

/** An `-ehci` compatible is a host whatever `dr_mode` says. */
export const isHostOnly = ({ compatible }: DtNode): boolean => !compatible[0]?.endsWith('-udc');

/** With nothing on its ID pin, an OTG port is a peripheral. */
export const startsAsHost = (controller: DtNode): boolean =>
  isHostOnly(controller) || controller.string('dr_mode') === 'host';

/** A USB 2 pad that the tree muxes to XUSB. */
export interface XusbPad {
  /** The pad controller's node for the pad. */
  readonly lane: DtNode;
  /** The XUSB controller that lists it: an enabled one, if there is any. */
  readonly user: DtNode | undefined;
}

/** The pad of the controller at `index`, if the tree has the XUSB pad controller mux it away from that controller. */
export function padGivenAway(tree: DeviceTree, index: number): XusbPad | undefined {
  const nodesLike = (pattern: RegExp) =>
    [...tree.nodes()].filter((node) => node.compatible.some((name) => pattern.test(name)));
  const padctl = nodesLike(/-xusb-padctl$/).find((node) => node.enabled);
  const pad = padctl?.child('pads')?.child('usb2');
  const lane = pad?.enabled ? pad.child('lanes')?.child(`usb2-${index}`) : undefined;
  // Any function but these and "snps" fails the pad controller, which then muxes nothing.
  if (!lane?.enabled || !['xusb', 'uart'].includes(lane.string('nvidia,function') ?? '')) return undefined;
  const listsLane = (node: DtNode) =>
    ifReadable(() => specifiersOf(node, { property: 'phys', cells: '#phy-cells' }))?.some(
      ({ provider }) => provider === lane,
    );
  const users = nodesLike(/-(xusb|xudc)$/).filter(listsLane);
  // With its port enabled, the lane is meant for the host controller, and that it is not listed is the one mistake.
  const isMeant = lane.string('nvidia,function') === 'xusb' && padctl?.child('ports')?.child(lane.name)?.enabled;
  const meantFor = isMeant ? nodesLike(/-xusb$/)[0] : undefined;
  return { lane, user: users.find((node) => node.enabled) ?? users[0] ?? meantFor };
}
