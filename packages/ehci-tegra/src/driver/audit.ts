import { hex, type Device, type Finding } from '@sdk/core';
import { ifReadable, regsOf, type DtNode } from '@sdk/dt';
import { isHostOnly, padGivenAway, PHY_PROPERTY, phyNodeOf, startsAsHost } from '../binding.js';
import { CONTROLLER_SIZE } from '../registers.js';

const addressesOf = (node: DtNode) => ifReadable(() => regsOf(node))?.map(({ address }) => address) ?? [];

/** The mistakes that Linux ignores in a controller, its PHY and its pad. */
export function* auditController(device: Device): Iterable<Finding> {
  const node = device.requireNode();
  const phy = phyNodeOf(node);
  const isPhy = phy?.enabled && phy.compatible.some((name) => name.endsWith('-usb-phy'));
  const mismatch = isPhy && phyOfOtherController(node, phy);
  const ofPhy = !isPhy ? [] : mismatch ? [mismatch] : [typeMismatch(node, phy), legacyMode(phy), padReset(phy)];
  for (const finding of [ignoredMode(node), takenPad(node, phy), ...ofPhy]) {
    if (finding) yield finding.severity === 'note' ? finding : { affects: [node], ...finding };
  }
}

function phyOfOtherController(node: DtNode, phy: DtNode): Finding | undefined {
  const [[own], [other]] = [addressesOf(node), addressesOf(phy)];
  if (own === undefined || other === undefined || own === other) return undefined;
  return {
    id: 'usb-phy-mismatch',
    severity: 'error',
    message: `${node.name} names the PHY at ${hex(other)}, but its own is inside it, at ${hex(own)}`,
    at: { node, property: PHY_PROPERTY.property },
    related: [node, phy].map((each) => ({
      at: { node: each, property: 'reg' },
      message: `the address of ${each.name}`,
    })),
    fix: `point nvidia,phy at usb-phy@${own.toString(16)}`,
  };
}

function typeMismatch(node: DtNode, phy: DtNode): Finding | undefined {
  if (node.string('phy_type') !== 'ulpi' || phy.string('phy_type') !== 'utmi') return undefined;
  return {
    id: 'usb-phy-mismatch',
    severity: 'error',
    message: `${node.name} is switched to its ULPI pins, but the PHY that is started for it is UTMI`,
    at: { node, property: 'phy_type' },
    related: [{ at: { node: phy, property: 'phy_type' }, message: 'the PHY is declared UTMI here' }],
    fix: 'give the controller and its PHY the same phy_type',
  };
}

function legacyMode(phy: DtNode): Finding | undefined {
  const property = 'nvidia,has-legacy-mode';
  const [own, pads] = addressesOf(phy);
  if (phy.string('phy_type') !== 'utmi' || pads === undefined) return undefined;
  const hasIt = own === pads && phy.tree.root.compatible.includes('nvidia,tegra20');
  if (hasIt === phy.has(property)) return undefined;
  return {
    id: 'utmi-legacy-mode',
    severity: 'warning',
    message: `${phy.name} ${hasIt ? `lacks ${property}, so it is never taken out of that mode` : `has ${property}, so it is never enabled`}; only the first PHY of Tegra20 has a legacy mode`,
    at: { node: phy, property },
    related: [{ at: { node: phy, property: 'reg' }, message: 'its addresses tell which PHY it is' }],
    fix: `${hasIt ? 'add' : 'remove'} ${property}`,
  };
}

function padReset(phy: DtNode): Finding | undefined {
  const index = phy.strings('reset-names')?.indexOf('utmi-pads') ?? -1;
  if (phy.string('phy_type') !== 'utmi' || (index >= 0 && (phy.cells('resets')?.length ?? 0) > 2 * index))
    return undefined;
  return {
    id: 'utmi-pad-reset-missing',
    severity: 'warning',
    message: `${phy.name} does not hold the reset "utmi-pads", so the pads that all the ports share can be in reset, or be cleared, while it runs`,
    at: { node: phy, property: index < 0 ? 'reset-names' : 'resets' },
    fix: 'list the reset of the first USB controller, 22, in resets, and name it "utmi-pads" in reset-names',
  };
}

function ignoredMode(node: DtNode): Finding | undefined {
  if (!isHostOnly(node) || node.string('dr_mode') !== 'peripheral') return undefined;
  const udc = node.compatible[0]?.replace(/-ehci$/, '-udc').replace(/tegra(132|210)/, 'tegra124');
  return {
    id: 'dr-mode-ignored',
    severity: 'warning',
    message: `${node.name} is started as a host: with an -ehci compatible, dr_mode is not read`,
    at: { node, property: 'dr_mode' },
    related: [{ at: { node, property: 'compatible' }, message: 'this makes it a host' }],
    fix: `set compatible = "${udc}"`,
  };
}

function takenPad(node: DtNode, phy: DtNode | undefined): Finding | undefined {
  const [address] = addressesOf(node);
  const pad =
    address === undefined ? undefined : padGivenAway(node.tree, Math.floor(Number(address) / CONTROLLER_SIZE) % 4);
  if (!pad) return undefined;
  const { lane, user } = pad;
  const at = { node: lane, property: 'nvidia,function' };
  const enabled = { node, property: 'status' };
  const related = [{ at: enabled, message: `${node.name} is enabled here` }];
  // XUSB takes over a host's devices, but not a gadget.
  if (user?.enabled && !startsAsHost(node)) {
    return {
      id: 'usb-pad-given-to-xusb',
      severity: 'warning',
      message: `${node.name} is a device controller, but its pad, ${lane.name}, is muxed to "${lane.string('nvidia,function')}", so no host ever sees its gadget`,
      at,
      related,
      fix: `set nvidia,function = "snps" on the lane ${lane.name}, or disable ${node.name} if it is not to serve this connector`,
    };
  }
  if (user?.enabled) {
    return {
      id: 'usb-pad-given-to-xusb',
      severity: 'note',
      message: `${node.name} sees no device once the pad controller has probed: its pad, ${lane.name}, belongs to ${user.name}`,
      at: enabled,
      related: [{ at, message: 'the pad is muxed here' }],
    };
  }
  const affects = phy ? [node, phy] : [node];
  if (user) {
    return {
      id: 'usb-pad-muxed-away',
      severity: 'error',
      message: `${user.name} is disabled, but the USB 2 pads that are muxed to it do not go back to their EHCI controllers`,
      at: { node: user, property: 'status' },
      related: [{ at, message: `${lane.name} is muxed to it here` }, ...related],
      affects,
      fix: `enable ${user.name}, or set nvidia,function = "snps" on each of those lanes`,
    };
  }
  return {
    id: 'usb-pad-muxed-away',
    severity: 'error',
    message: `${lane.name} is muxed to "${lane.string('nvidia,function')}", away from ${node.name}, and no XUSB controller uses it`,
    at,
    related,
    affects,
    fix: 'set nvidia,function = "snps", or list the lane in the phys of an XUSB controller',
  };
}
