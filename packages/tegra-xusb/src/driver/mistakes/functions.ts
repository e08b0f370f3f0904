// The function that a lane was meant to have, going by who lists it.
import { closestName, type DtNode } from '@sdk/dt';
import { FUNCTION, superSpeedFunctionOf, type Lane, type Present } from '../../binding/layout.js';
import type { Usage } from '../usage.js';
import { ehciControllersOn, hasEhciGadget } from './ehci.js';

/** Tegra124 has one function for PCIe, and Tegra210 one for each root port. */
function functionsForRootPort(node: DtNode): string[] {
  const number = ((node.u32('reg') ?? 0) >>> 11) & 31;
  return ['pcie', number === 1 ? 'pcie-x4' : 'pcie-x1'];
}

function functionsForXusb(usage: Usage, lane: Lane): string[] {
  if (lane.pad.name !== 'usb2') return lane.pad.variant.functions.includes('snps') ? [] : [superSpeedFunctionOf(lane)];
  if (hasEhciGadget(usage, lane)) return ['snps'];
  // XUSB also lists a lane only to power its pad for EHCI.
  return ehciControllersOn(usage, lane).some(({ status }) => status !== 'disabled') ? ['xusb', 'snps'] : ['xusb'];
}

function functionsFor(usage: Usage, lane: Lane, user: DtNode): string[] {
  if (usage.controllers.some(({ node }) => node === user)) return functionsForXusb(usage, lane);
  if (user.compatible.some((name) => name.endsWith('ahci'))) return ['sata'];
  return user.parent?.compatible.some((name) => name.endsWith('-pcie')) ? functionsForRootPort(user) : [];
}

/** All that the lane has, where nothing enabled lists it. */
export function likelyFunctions(usage: Usage, lane: Present<Lane>): readonly string[] {
  const { topology } = usage.kernel;
  const { functions } = lane.pad.variant;
  const wanted = (lane.node.tree.nodesByProperty().get('phys') ?? [])
    .filter((node) => !topology.disabledAncestorOf(node))
    .filter((node) => topology.linksOf(node).some(({ provider }) => provider === lane.node))
    .flatMap((user) => functionsFor(usage, lane, user));
  const likely = [...new Set(wanted)].filter((name) => functions.includes(name));
  if (likely.length === 0) return functions;
  const near = closestName(lane.node.string(FUNCTION) ?? '', likely);
  return near ? [near] : likely;
}
