// What Linux passes over in the node of a ChipIdea controller, or refuses without saying why.
import { DeviceError, referenceTo, treeEdit, type Finding } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { isNoOp, namedBy, PHY_PROPERTIES, phyPropertyOf, USBMISC } from './binding.js';

const [HIGH, LOW] = ['over-current-active-high', 'over-current-active-low'];

export const hsicStateMissing = (node: DtNode, state: string): Omit<Finding, 'severity'> => ({
  id: 'imx-hsic-pin-state',
  message: `${node.name} is an HSIC port with pin states, but has none named "${state}"`,
  at: { node, property: 'pinctrl-names' },
  fix: 'set pinctrl-names = "idle", "active", with the strobe pad pulled down in the first and up in the second',
});

export function noPhyAtAll(node: DtNode): DeviceError {
  const property = PHY_PROPERTIES.find((name) => node.has(name));
  const supplier = namedBy(node, property ?? 'phys');
  const [message, at] = [`${node.name} has no PHY: the tree enables none`, { node, property }];
  if (supplier) return new DeviceError('ENXIO', message, { missing: { supplier, noun: 'PHY', via: at } });
  return DeviceError.of('ENXIO', { id: 'imx-usb-wrong-phy', message, at, fix: "name this port's PHY in phys" });
}

/** For a controller that is wired to `right`, a PHY with registers. */
export function wrongPhy(node: DtNode, right: DtNode): Finding | undefined {
  const used = phyPropertyOf(node);
  if (used && namedBy(node, used) === right) return undefined;
  const common = { id: 'imx-usb-wrong-phy', severity: 'error', affects: [node] } as const;
  const property = used ?? 'fsl,usbphy';
  if (PHY_PROPERTIES.some((name) => namedBy(node, name) === right) && !right.enabled) {
    return {
      ...common,
      message: `${right.name} is disabled, so Linux gives ${node.name} another PHY and never starts this one`,
      at: { node: right, property: 'status' },
      fix: `enable ${referenceTo(right)}`,
      candidates: [[treeEdit.set(right, 'status', 'okay')]],
    };
  }
  return {
    ...common,
    message: `${node.name} is wired to ${right.name}, but names ${used ? namedBy(node, used)?.name : 'no enabled PHY'}`,
    at: { node, property },
    fix: `set ${property} = <${referenceTo(right)}>`,
    candidates: [[treeEdit.set(node, property, [right])]],
  };
}

/** For a controller whose PHY has no registers, and is powered by whichever device names `domain`. */
export function phyUnpowered(node: DtNode, domain: DtNode): Finding | undefined {
  const users = node.tree.nodesByProperty().get('power-domains') ?? [];
  if (users.some((user) => user.enabled && namedBy(user, 'power-domains') === domain)) return undefined;
  const phy = namedBy(node, phyPropertyOf(node) ?? 'phys');
  const common = { id: 'imx-usb-phy-unpowered', severity: 'error', affects: [node] } as const;
  const message = `no enabled device names ${referenceTo(domain)}, which powers the PHY of ${node.name}`;
  const fix = `give ${node.name} an enabled usb-nop-xceiv in phys, with power-domains = <${referenceTo(domain)}>`;
  if (!phy) return { ...common, message, at: { node, property: 'phys' }, fix };
  const edit = phy.enabled ? treeEdit.set(phy, 'power-domains', [domain]) : treeEdit.set(phy, 'status', 'okay');
  return {
    ...common,
    message,
    at: { node: phy, property: phy.enabled ? 'power-domains' : 'status' },
    fix,
    candidates: [[edit]],
  };
}

/** For a controller whose settings are at `index` in `right`. */
export function wrongUsbmisc(node: DtNode, right: DtNode, index: number): Finding | undefined {
  const { property } = USBMISC;
  const given = node.cells(property)?.[1] ?? 0;
  // The driver refuses a port that the block does not have.
  const isRefused = given >= (right.compatible.includes('fsl,imx7d-usbmisc') ? 1 : 4);
  if (isRefused || (namedBy(node, property) === right && given === index)) return undefined;
  return {
    id: 'imx-usb-wrong-usbmisc',
    severity: 'warning',
    message: `the over-current, power and HSIC settings of ${node.name} ${node.has(property) ? 'go to another port' : `are not applied without ${property}`}`,
    at: { node, property },
    affects: [node],
    fix: `set ${property} = <${referenceTo(right)} ${index}>`,
    candidates: [[treeEdit.set(node, property, [right, index])]],
  };
}

/** The rail that a no-op PHY names as VBUS, where the controller names none. Nothing turns it on for a ChipIdea. */
export function vbusHolderOf(node: DtNode): DtNode | undefined {
  const phy = namedBy(node, phyPropertyOf(node) ?? 'phys');
  return phy && isNoOp(phy) && phy.has('vbus-supply') && !node.has('vbus-supply') ? phy : undefined;
}

/** A no-op PHY takes its `vbus-supply` for itself alone, and probes before its controller. */
export function vbusTaken(node: DtNode): Omit<Finding, 'severity'> | undefined {
  const [phy, rail] = [namedBy(node, phyPropertyOf(node) ?? 'phys'), namedBy(node, 'vbus-supply')];
  if (!phy?.enabled || !isNoOp(phy) || !rail || namedBy(phy, 'vbus-supply') !== rail) return undefined;
  if (node.string('dr_mode') === 'peripheral') return undefined;
  return {
    id: 'imx-vbus-on-phy',
    message: `${phy.name} takes ${rail.name} for itself alone, so ${node.name} cannot have it as its vbus-supply`,
    at: { node: phy, property: 'vbus-supply' },
    fix: `delete vbus-supply from ${referenceTo(phy)}`,
    candidates: [[treeEdit.delete(phy, 'vbus-supply')]],
  };
}

export function* auditPort(node: DtNode): Iterable<Finding> {
  if (node.has(HIGH) && node.has(LOW) && !node.has('disable-over-current')) {
    yield {
      id: 'imx-over-current-both',
      severity: 'warning',
      message: `${node.name} has both over-current polarities, and Linux takes active-high`,
      at: { node, property: LOW },
      related: [{ at: { node, property: HIGH }, message: 'this one wins' }],
      affects: [node],
      fix: 'delete the one that the schematic does not have, with /delete-property/ if it is inherited',
      candidates: [[treeEdit.delete(node, HIGH)], [treeEdit.delete(node, LOW)]],
    };
  }

  const phy = node.string('dr_mode') === 'peripheral' ? undefined : vbusHolderOf(node);
  const rail = phy && namedBy(phy, 'vbus-supply');
  if (!phy || !rail || rail.has('regulator-always-on') || !(rail.has('gpio') || rail.has('gpios'))) return;
  yield {
    id: 'imx-vbus-on-phy',
    severity: 'error',
    message: `${phy.name} takes ${rail.name} as its vbus-supply, but nothing asks it to switch VBUS for ${node.name}`,
    at: { node: phy, property: 'vbus-supply' },
    affects: [node],
    fix: `move vbus-supply to ${referenceTo(node)}`,
    candidates: [[treeEdit.delete(phy, 'vbus-supply'), treeEdit.set(node, 'vbus-supply', [rail])]],
  };
}
