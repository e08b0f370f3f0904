import { DeviceError, treeEdit, type Device, type Finding } from '@sdk/core';
import { closestName, type DtNode } from '@sdk/dt';
import { HOST_VARIANTS, variantFor, XUDC_VARIANTS, XUSB_CHIPS } from '../../variants.js';
import type { Mistake } from './helpers.js';

const BLOCK = /^nvidia,(tegra\d+)-(xusb-padctl|xusb|xudc)$/;
const CHIP_DEPENDENT = [
  'resource-not-listed',
  'xusb-companion-out-of-range',
  'xusb-lane-function',
  'xusb-node-misnamed',
  'xusb-padctl-missing',
];

/** A node that Linux drives with the data of another chip than the board's. */
export function foreignCompatible(node: DtNode | undefined): Mistake | undefined {
  const claims = node?.compatible.map((name) => BLOCK.exec(name)).filter((match) => match !== null) ?? [];
  const [compatible, chip, block] = claims.find(([, name = '']) => name in XUSB_CHIPS) ?? claims[0] ?? [];
  const board = node?.tree.root.compatible.map((name) => name.replace('tegra132', 'tegra124'));
  const actual = Object.keys(XUSB_CHIPS).find((name) => board?.includes(`nvidia,${name}`));
  if (!node || !compatible || !actual || actual === chip) return undefined;
  return {
    id: 'xusb-wrong-chip',
    message: `${node.name} is "${compatible}" on a ${actual} board, so it is driven as the block of another chip`,
    at: { node, property: 'compatible' },
    fix: `set compatible = "nvidia,${actual}-${block}"`,
    candidates: [[treeEdit.set(node, 'compatible', `nvidia,${actual}-${block}`)]],
  };
}

/** Not a wait for a supplier, nor a mistake that would be one on any chip. */
function canFollowFromChip({ errno, finding }: DeviceError): boolean {
  if (!finding) return errno !== 'EPROBE_DEFER';
  return finding.symptom ?? CHIP_DEPENDENT.includes(finding.id);
}

/** Runs a probe. If it fails with another chip's data, its own or the pad controller's, that is the cause. */
export function withChipCheck(device: Device, probe: () => void): void {
  try {
    probe();
  } catch (error) {
    if (!DeviceError.is(error) || !canFollowFromChip(error)) throw error;
    const node = device.requireNode();
    const padctl = node.tree.byPhandle(node.u32('nvidia,xusb-padctl') ?? 0);
    const cause = foreignCompatible(node) ?? foreignCompatible(padctl);
    throw cause ? new DeviceError(error.errno, error.message, { finding: { ...cause, severity: 'error' } }) : error;
  }
}

/** A typo in a compatible. NVIDIA's own kernel calls the host controller `-xhci`, which is not a typo. */
function misspeltCompatible(node: DtNode, chip: string): Mistake | undefined {
  const [given] = node.compatible;
  const meant = given && !given.endsWith('-xhci') && closestName(given, [`nvidia,${chip}-xusb`, `nvidia,${chip}-xudc`]);
  if (!meant) return undefined;
  return {
    id: 'xusb-compatible-misspelt',
    message: `no driver knows "${given}", so ${node.name} is never probed`,
    at: { node, property: 'compatible' },
    fix: `set compatible = "${meant}"`,
    candidates: [[treeEdit.set(node, 'compatible', meant)]],
  };
}

/** Controllers whose compatible has no driver here, and which so never reach a probe that could blame it. */
export function auditUndrivenControllers({ kernel }: Device, chip: string): Finding[] {
  const driven = { ...HOST_VARIANTS, ...XUDC_VARIANTS };
  return [...kernel.devices].flatMap(({ node, compatible, status }): Finding[] => {
    if (!node?.has('nvidia,xusb-padctl') || status === 'disabled' || variantFor(driven, compatible)) return [];
    const mistake = foreignCompatible(node) ?? misspeltCompatible(node, chip);
    return mistake ? [{ ...mistake, severity: 'error' }] : [];
  });
}

/** For where the other chip's data happens to get through every probe. */
export function auditChip(device: Device): Finding[] {
  const mistake = foreignCompatible(device.node);
  if (!mistake) return [];
  const blamesIt = ({ error }: Device) => error?.finding?.id === mistake.id && error.finding.at?.node === device.node;
  return [...device.kernel.devices].some(blamesIt) ? [] : [{ ...mistake, severity: 'warning' }];
}
