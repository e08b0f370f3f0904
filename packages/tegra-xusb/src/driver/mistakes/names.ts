import { isWithin, listOf, type Finding } from '@sdk/core';
import { closestName, type DtNode } from '@sdk/dt';
import { childNamed, type Layout, type Part } from '../../binding/layout.js';
import type { Mistake } from './helpers.js';

/** An enabled node that looks like a pad, lane or port, and that Linux never finds. */
interface Stray {
  readonly node: DtNode;
  /** The name that it was probably meant to have. */
  readonly meant: string | undefined;
  /** The parts that may stand where it does. */
  readonly parts: readonly Part[];
  readonly mistake: Mistake;
}

const LOOKS_LIKE_A_PART = /^(usb|utmi|hsic|ulpi|ss|pcie|sata)[-_\d]*$/i;
const PROPERTIES_OF_PARTS = ['mode', 'nvidia,function', 'nvidia,usb2-companion', '#phy-cells'];

const squeeze = (name: string) => name.toLowerCase().replace(/[-_@.]/g, '');

function* straysIn(layout: Layout, parent: DtNode | undefined, group: string, parts: readonly Part[]): Iterable<Stray> {
  const { chip, undrivenPads } = layout.variant;
  const names = parts.map(({ name }) => name);
  const noun = group.slice(0, -1);
  const holder = childNamed(parent, group);

  for (const node of parent?.children ?? []) {
    if (node === holder || !node.enabled) continue;
    const isGroup = node.children.some(({ baseName }) => names.includes(baseName));
    if (!isGroup && !names.includes(node.baseName)) continue;
    const message = `Linux never reads ${node.name} here: it looks for ${group} only in a node named "${group}"`;
    const fix = isGroup ? `rename it to ${group}` : `move it into ${parent?.path}/${group}`;
    const meant = isGroup ? undefined : node.baseName;
    yield { node, meant, parts, mistake: { id: 'xusb-node-misnamed', message, at: { node }, fix } };
  }

  for (const node of holder?.children ?? []) {
    if (!node.enabled || parts.some((part) => part.node === node)) continue;
    if (undrivenPads.some((pad) => node.name.startsWith(pad))) continue;
    const looksReal = LOOKS_LIKE_A_PART.test(node.baseName) || PROPERTIES_OF_PARTS.some((name) => node.has(name));
    // A number that is out of range is not a typo of its neighbour.
    const meant =
      names.find((name) => name === node.baseName || squeeze(name) === squeeze(node.name)) ??
      (/^(usb\d|hsic|ulpi|pcie|sata)(-\d+)?$/.test(node.name) ? undefined : closestName(node.name, names));
    if (!meant && !looksReal) continue;
    const message = `${chip} has no ${noun} named ${node.name}, so Linux never reads this node`;
    const fix = meant ? `rename it to ${meant}` : `use one of ${listOf(names, 'or')}, or remove the node`;
    yield { node, meant, parts, mistake: { id: 'xusb-node-misnamed', message, at: { node }, fix } };
  }
}

function straysOf(layout: Layout): Stray[] {
  const lanesOf = (pad: Part) => layout.lanes.filter((lane) => lane.pad === pad);
  return [
    ...straysIn(layout, layout.node, 'pads', layout.pads),
    ...layout.pads.flatMap((pad) => [...straysIn(layout, pad.node, 'lanes', lanesOf(pad))]),
    ...straysIn(layout, layout.node, 'ports', layout.ports),
  ];
}

/** The misnamed node that explains why `part` is absent or disabled, if there is one. */
export function misnamed(layout: Layout, part: Part): Mistake | undefined {
  const near = straysOf(layout).filter(({ parts }) => parts.includes(part));
  const stray =
    near.find(({ node, meant }) => meant === part.name || childNamed(node, part.name)) ??
    (part.node ? undefined : near.find(({ meant }) => !meant));
  return stray?.mistake;
}

/** The misnamed node that `node` is, or lies in. */
export function misnamedAncestor(layout: Layout, node: DtNode): Mistake | undefined {
  return straysOf(layout).find((stray) => isWithin(node, stray.node))?.mistake;
}

export function* auditNames(layout: Layout): Iterable<Finding> {
  for (const { mistake, meant, parts } of straysOf(layout)) {
    const part = parts.find(({ name }) => name === meant);
    const related = part?.node && [{ at: { node: part.node }, message: `this is the ${meant} that Linux reads` }];
    yield { ...mistake, related, severity: part && !part.enabled ? 'error' : 'warning' };
  }
}
