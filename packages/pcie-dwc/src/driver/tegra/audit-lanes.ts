import { siteOf, treeEdit, type Device, type Finding } from '@sdk/core';
import { ifReadable, regsOf, type DtNode } from '@sdk/dt';
import type { TegraPcieChip, TegraPcieController } from '../../binding/chip.js';
import type { PcieBinding } from '../../binding/kernels.js';
import { labelOf, physOf } from '../../binding/tree.js';
import { BEST_GEN, WIDTHS } from '../core.js';

/** Widths, speeds and lanes that Linux accepts without a warning. */
export function* auditLanes(
  device: Device,
  chip: TegraPcieChip,
  controller: TegraPcieController,
  { speedProperty, lanePrefix, isDraft }: PcieBinding,
): Iterable<Finding> {
  const node = device.requireNode();
  const phys = physOf(node);
  const named = node.strings('phy-names')?.length ?? 0;
  // A lane is set up only if it has both an entry and a name.
  const used = Math.min(named, phys.length);
  const width = node.u32('num-lanes');
  const gen = node.u32(speedProperty);
  const widest = `C${controller.id} has ${controller.width === 1 ? 'one lane' : `${controller.width} lanes`}`;

  if (node.has(speedProperty) && !(gen !== undefined && gen >= 1 && gen <= BEST_GEN)) {
    yield {
      id: 'pcie-link-speed-invalid',
      severity: 'warning',
      message: `${speedProperty} is a generation from 1 to 4; Linux ignores this value, and trains ${isDraft ? 'at Gen 1' : 'as fast as it can'}`,
      at: { node, property: speedProperty },
      fix: 'set it to <1> for 2.5 GT/s, <2> for 5 GT/s, <3> for 8 GT/s or <4> for 16 GT/s',
    };
  }
  if (width !== undefined && (!WIDTHS.includes(width) || width > controller.width)) {
    const possible = WIDTHS.filter((each) => each <= controller.width);
    yield {
      id: 'pcie-width-invalid',
      severity: 'warning',
      message: `num-lanes is ${width}, but ${WIDTHS.includes(width) ? widest : 'a link has 1, 2, 4 or 8 lanes'}`,
      at: { node, property: 'num-lanes' },
      fix: `set num-lanes = <${possible.findLast((each) => each <= phys.length) ?? controller.width}>`,
    };
  } else if (width !== undefined && used > width) {
    const isTooMany = used > controller.width;
    yield {
      id: 'pcie-lanes-unused',
      severity: 'warning',
      message: `${phys.length} lanes are listed, but ${isTooMany ? widest : `num-lanes holds the link to x${width}`}`,
      at: { node, property: isTooMany ? 'phys' : 'num-lanes' },
      fix: isTooMany
        ? 'list only the lanes of this controller'
        : `raise num-lanes to the width of the slot, or list only the lanes that reach it`,
    };
  }
  if (named > 0 && named < phys.length) {
    yield {
      id: 'pcie-phy-names',
      severity: 'warning',
      message: `phys has ${phys.length} lanes, but only the ${named} that phy-names names are set up`,
      at: { node, property: 'phy-names' },
      related: [{ at: { node, property: 'phys' }, message: 'the lanes are listed here' }],
      fix: `name them all, from "${lanePrefix}0" to "${lanePrefix}${phys.length - 1}"`,
      candidates: [[treeEdit.set(node, 'phy-names', ...phys.map((_, lane) => `${lanePrefix}${lane}`))]],
    };
  }
  const mistake = foreignLane(node, chip, controller) ?? sharedLane(device, node) ?? laneOfUsb(device, node, chip);
  if (mistake) yield mistake;
}

/** The lanes of a controller that follows the draft binding of L4T 32, whose driver asks for them by other names. */
export function* auditDraftLanes(
  device: Device,
  chip: TegraPcieChip,
  controller: TegraPcieController,
): Iterable<Finding> {
  const node = device.requireNode();
  const names = node.strings('phy-names') ?? [];
  const wanted = Array.from({ length: Math.max(names.length, 1) }, (_, index) => `pcie-p2u-${index}`);
  const lacking = wanted.find((name) => !names.includes(name));
  if (lacking && node.strings('clock-names')?.includes('core_clk')) {
    const lanes = Math.max(physOf(node).length, 1);
    yield {
      id: 'pcie-phy-names',
      severity: 'error',
      message: `NVIDIA's driver asks ${node.name} for the PHY "${lacking}", which phy-names does not have`,
      at: { node, property: names.length > 0 || node.deletionOf('phy-names') ? 'phy-names' : 'status' },
      affects: [node],
      fix: `list the slot's lanes in phys, and name them "pcie-p2u-0"${lanes > 1 ? ` to "pcie-p2u-${lanes - 1}"` : ''} in phy-names`,
    };
  }
  const mistake = foreignLane(node, chip, controller) ?? sharedLane(device, node);
  if (mistake) yield mistake;
}

function laneOf(p2u: DtNode, { lanes }: TegraPcieChip) {
  const address = Number(ifReadable(() => regsOf(p2u))?.[0]?.address);
  return lanes.find((each) => each.address === address);
}

/** On Tegra234, the first three lanes of the HSIO UPHY carry either PCIe or the SuperSpeed port of their number. */
function laneOfUsb({ kernel }: Device, node: DtNode, chip: TegraPcieChip): Finding | undefined {
  for (const entry of chip.name === 'tegra234' ? physOf(node) : []) {
    const lane = laneOf(entry.provider, chip);
    if (lane?.uphy !== 'hsio' || lane.index > 2) continue;
    const padctl = [...kernel.devices].find(({ compatible }) => compatible.includes('nvidia,tegra234-xusb-padctl'));
    const port = padctl?.node && node.tree.find(`${padctl.node.path}/ports/usb3-${lane.index}`);
    if (!port || kernel.topology.disabledAncestorOf(port)) continue;
    return {
      id: 'pcie-lane-shared',
      severity: 'warning',
      message: `${labelOf(entry.provider)} is also the lane of the enabled port ${port.name}, and the UPHY configuration gives it to only one of the two`,
      at: siteOf(node, entry),
      related: [{ at: { node: port, property: 'status' }, message: `${port.name} is enabled here` }],
      affects: [node],
      fix: `disable ${port.name} and its lane if this lane goes to the slot, or else list the lane that does`,
    };
  }
  return undefined;
}

function foreignLane(node: DtNode, chip: TegraPcieChip, controller: TegraPcieController): Finding | undefined {
  for (const entry of physOf(node)) {
    const lane = laneOf(entry.provider, chip);
    if (!lane || lane.uphy === controller.uphy) continue;
    return {
      id: 'pcie-lane-unreachable',
      severity: 'error',
      message: `${labelOf(entry.provider)} is a lane of the ${lane.uphy.toUpperCase()} UPHY, but C${controller.id} is wired to the ${controller.uphy.toUpperCase()} one`,
      at: siteOf(node, entry),
      related: [{ at: { node: entry.provider, property: 'reg' }, message: 'its address says which lane it is' }],
      affects: [node],
      fix: `list lanes from p2u_${controller.uphy}_*, or use the controller that this lane belongs to`,
    };
  }
  return undefined;
}

/** Reported by the later of the two users. The two modes of one controller clash over their registers instead. */
function sharedLane({ kernel }: Device, node: DtNode): Finding | undefined {
  const users = [...kernel.devices].flatMap(({ node: other, status, compatible }) =>
    other && status !== 'disabled' && compatible.some((name) => name.includes('-pcie')) ? other : [],
  );
  const earlier = users.slice(0, users.indexOf(node)).filter(({ unitAddress }) => unitAddress !== node.unitAddress);
  const taken = earlier.flatMap((user) => physOf(user).map((entry) => ({ user, entry })));
  for (const entry of physOf(node)) {
    const earlierUse = taken.find((each) => each.entry.provider === entry.provider);
    taken.push({ user: node, entry });
    if (!earlierUse) continue;
    const by = earlierUse.user === node ? `twice by ${node.name}` : `by both ${earlierUse.user.name} and ${node.name}`;
    return {
      id: 'pcie-lane-shared',
      severity: 'error',
      message: `the lane ${labelOf(entry.provider)} is listed ${by}, but can carry only one lane of one link`,
      at: siteOf(node, entry),
      related: [{ at: siteOf(earlierUse.user, earlierUse.entry), message: `${earlierUse.user.name} lists it here` }],
      affects: [node, earlierUse.user],
      fix: 'check the schematic and the UPHY configuration for where this lane goes, and correct the other entry',
    };
  }
  return undefined;
}
