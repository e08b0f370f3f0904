import { listOf, referenceTo, siteOf, treeEdit, type Device, type Finding } from '@sdk/core';
import { ifReadable, specifiersOf, type DtNode, type Specifier } from '@sdk/dt';
import type { Family } from '../soc.js';
import { COMBO_PHYS, PCIE3_PHY, PCIE3_PHY_ADDRESS, PCIE_CONTROLLERS, PHY_TYPE } from '../tables/pcie.js';
import type { PcieController, Protocol } from '../tables/pcie.js';

/** An enabled controller that names a PHY. */
export interface PhyUser {
  readonly controller: DtNode;
  /** The node with `phys`: the controller's, or that of one of its ports. */
  readonly holder: DtNode;
  readonly entry: Specifier;
  /** What it speaks and which PHYs reach it, where it is one of the chip's PCIe, USB or SATA controllers. */
  readonly needs: { readonly protocol: Protocol; readonly phys: readonly string[] } | undefined;
}

export const addressOf = (node: DtNode): number => Number.parseInt(node.unitAddress ?? '', 16);

export const pcieControllerOf = (family: Family, node: DtNode): PcieController | undefined =>
  PCIE_CONTROLLERS[family].find(({ apb }) => apb === addressOf(node));

const addressOfPhy = (family: Family, name: string) =>
  name === PCIE3_PHY ? PCIE3_PHY_ADDRESS[family] : COMBO_PHYS[family].find((phy) => phy.name === name)?.address;

function needsOf(family: Family, controller: DtNode): PhyUser['needs'] {
  const pcie = pcieControllerOf(family, controller);
  if (pcie) return { protocol: 'PCIE', phys: pcie.phys };
  const address = addressOf(controller);
  const phy = COMBO_PHYS[family].find(({ sata, usb }) => address === sata || address === usb?.address);
  return phy && { protocol: address === phy.sata ? 'SATA' : 'USB3', phys: [phy.name] };
}

export function usersOf(phy: Device, family: Family): PhyUser[] {
  const { topology } = phy.kernel;
  const node = phy.requireNode();
  return (node.tree.nodesByProperty().get('phys') ?? []).flatMap((holder) => {
    if (topology.disabledAncestorOf(holder)) return [];
    const entries = ifReadable(() => specifiersOf(holder, { property: 'phys', cells: '#phy-cells' })) ?? [];
    const controller = topology.ownerOf(holder)?.node ?? holder;
    return entries
      .filter(({ provider }) => provider === node)
      .map((entry) => ({ controller, holder, entry, needs: needsOf(family, controller) }));
  });
}

export const reaches = (phy: DtNode, family: Family, { needs }: PhyUser): boolean =>
  needs?.phys.some((name) => addressOfPhy(family, name) === addressOf(phy)) ?? true;

/** Linux starts whichever PHY a controller names, and does not check that the two are connected. */
export function* wrongPhy(phy: DtNode, family: Family, user: PhyUser): Iterable<Finding> {
  const { controller, holder, entry, needs } = user;
  // The rule for the USB controllers' PHYs covers those.
  if (reaches(phy, family, user) || needs?.protocol === 'USB3') return;
  const right = (needs?.phys ?? []).flatMap((name) => {
    const node = phy.parent?.children.find((each) => addressOf(each) === addressOfPhy(family, name));
    const protocol = needs?.protocol ?? 'PCIE';
    return node
      ? { node, type: name === PCIE3_PHY ? [] : [{ macro: `PHY_TYPE_${protocol}`, value: PHY_TYPE[protocol] }] }
      : [];
  });
  const written = right.map(
    ({ node, type }) => `<${[referenceTo(node), ...type.map(({ macro }) => macro)].join(' ')}>`,
  );
  yield {
    id: 'rockchip-phy-not-connected',
    severity: 'error',
    message: `${controller.name} names ${referenceTo(phy)}, which on this chip is not connected to it`,
    at: siteOf(holder, entry),
    affects: [controller],
    fix: `name ${listOf(written, 'or') || 'its own PHY'}, and enable that PHY`,
    candidates: right.map(({ node, type }) => [
      treeEdit.replaceCells(holder, 'phys', entry.cell, [node, ...type], 1 + entry.args.length),
      ...(node.enabled ? [] : [treeEdit.enable(node)]),
    ]),
  };
}
