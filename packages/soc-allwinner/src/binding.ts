// What the tree says of the USB 2 PHY's ports. Drivers, models and rules all read it the same way.
import { ifReadable, specifiersOf, type DtNode, type Specifier } from '@sdk/dt';
import type { MusbMode } from '@sdk/musb';

const PHYS = { property: 'phys', cells: '#phy-cells', names: 'phy-names' };
export const MODES: readonly MusbMode[] = ['host', 'peripheral', 'otg'];

export const modeOf = (node: DtNode | undefined): MusbMode | undefined =>
  MODES.find((mode) => mode === node?.string('dr_mode'));

/** The entries of a controller's `phys` that name this PHY. */
export const entriesFor = (phy: DtNode, controller: DtNode): Specifier[] =>
  ifReadable(() => specifiersOf(controller, PHYS))?.filter(({ provider }) => provider === phy) ?? [];

export const usesPort = (phy: DtNode, port: number, controller: DtNode | undefined): controller is DtNode =>
  !!controller?.enabled && entriesFor(phy, controller).some(({ args: [index = port] }) => index === port);

/** The enabled nodes that name a port, in the tree's order. */
export const usersOf = (phy: DtNode, port: number): DtNode[] =>
  (phy.tree.nodesByProperty().get('phys') ?? []).filter((node) => usesPort(phy, port, node));

/** The property of the PHY that names port 0's ID or VBUS input, if it has one. */
export const detectorOf = (phy: DtNode, input: 'id' | 'vbus'): string | undefined =>
  [`usb0_${input}_det-gpios`, `usb0_${input}_det-gpio`].find((property) => phy.u32(property));

/** What port 0 does on a board, once Linux has probed everything that the tree enables. */
export interface OtgUse {
  /** The MUSB's, if that is enabled. */
  readonly mode: MusbMode | undefined;
  /** An EHCI or OHCI that names the port. Its probe sets the PHY to host mode, whatever `dr_mode` says. */
  readonly heldAsHostBy: DtNode | undefined;
  readonly canBeHost: boolean;
  readonly canBeDevice: boolean;
}

/** `hosts` are the nodes of the port's EHCI and OHCI, on a chip that has them. */
export function otgUseOf(phy: DtNode, musb: DtNode | undefined, hosts: readonly (DtNode | undefined)[]): OtgUse {
  const mode = musb?.enabled ? modeOf(musb) : undefined;
  const heldAsHostBy = hosts.find((host) => usesPort(phy, 0, host));
  const isHostOnly = !mode && hosts.some((host) => host?.enabled);
  return {
    mode,
    heldAsHostBy,
    canBeHost: !!heldAsHostBy || isHostOnly || mode === 'host' || (mode === 'otg' && !!detectorOf(phy, 'id')),
    canBeDevice: !heldAsHostBy && (mode === 'otg' || mode === 'peripheral'),
  };
}
