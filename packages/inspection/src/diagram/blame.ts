import { placeOf, type FindingReport } from '@sdk/diagnosis';
import type { DtNode } from '@sdk/dt';
import { isOnChipSide, type Link, type Part, type Sketch } from './sketch.js';

/** Puts each error and warning on the part where its mistake is, and marks the links that it breaks. */
export function markMistakes(sketch: Sketch): void {
  const { report, nodes } = sketch.scene;
  const drawn = [...sketch.parts];
  report.findings.forEach((finding, index) => {
    const node = nodes.get(finding.node);
    if (!node || finding.severity === 'note') return;
    const victims = drawn.filter((part) => {
      const device = part.kind === 'supply' ? part.node && sketch.ownerOf(part.node) : part.node;
      return device !== undefined && finding.affects.includes(device.path);
    });
    const pad = sketch.pads.get(node);
    const parts = pad ? drawn.filter((part) => part.pad === node) : partsFor(sketch, drawn, node, victims.length > 0);
    for (const holder of pad ? [pad] : parts) holder.findings.push(index);

    let broken = brokenBy(sketch, finding);
    if (broken.length === 0 && finding.severity === 'error') {
      // The line to fix may be the one that names a disabled supplier.
      const absent = finding.related
        .flatMap((site) => nodes.get(site.node) ?? [])
        .find((other) => sketch.ownerOf(other) === other && !sketch.isEnabled(other));
      const cause = parts.length === 0 ? node : absent;
      if (cause && !drawn.some((part) => part.node === cause)) broken = drawCause(sketch, cause, victims, index);
      if (broken.length === 0) broken = parts.flatMap((part) => outwardLinks(sketch, part));
    }
    for (const link of broken) if (link.finding === undefined) Object.assign(link, { state: 'broken', finding: index });
  });
}

/** The parts that show a node; or, if they suffer from it, those that show what it is nested in. */
function partsFor(sketch: Sketch, drawn: readonly Part[], node: DtNode, isFelt: boolean): Part[] {
  const parts = drawn.filter((part) => part.node === node);
  if (parts.length > 0 || !isFelt || !node.parent || sketch.ownerOf(node) === node) return parts;
  return partsFor(sketch, drawn, node.parent, isFelt);
}

/** The links that the finding's own lines make, or else those that end at what it finds disabled. */
function brokenBy(sketch: Sketch, finding: FindingReport): Link[] {
  const sites = [finding, ...finding.related];
  const isNamed = ({ node }: Part) => sites.some((site) => site.node === node?.path);
  const isOnLine = ({ via }: Link) => {
    const at = via && placeOf(via).location;
    return sites.some(
      ({ location }) => at && location?.file === at.file && location.line === at.line && location.column === at.column,
    );
  };
  const ofProperty = sketch.links.filter(
    ({ via }) => via?.node.path === finding.node && via.property === finding.property,
  );
  const namesBothEnds = ({ from, to }: Link) => isNamed(from) && isNamed(to);
  const isLaneOfNamedPort = (lane: Part) => sketch.links.some(({ from, to }) => to === lane && isNamed(from));
  const endsDisabled = ({ from, to }: Link) =>
    (from.state === 'disabled') !== (to.state === 'disabled') && isNamed(from.state === 'disabled' ? from : to);

  // From the most exact to the least. A list has many links, and a blob has no lines to tell them by.
  const candidates = [
    ofProperty.filter(namesBothEnds),
    ofProperty.filter(({ isMissing }) => isMissing),
    ofProperty.length === 1 ? ofProperty : ofProperty.filter(isOnLine),
    sketch.links.filter((link) => endsDisabled(link) && (namesBothEnds(link) || isOnLine(link))),
    sketch.links.filter(({ isMissing, from }) => isMissing && (isNamed(from) || isLaneOfNamedPort(from))),
    sketch.links.filter((link) => endsDisabled(link) && link.via),
    sketch.links.filter(endsDisabled),
  ];
  return candidates.find((links) => links.length > 0) ?? [];
}

/** A mistake inside a part cuts off what it serves. A controller's own cuts no one link. */
function outwardLinks({ links }: Sketch, part: Part): Link[] {
  if (part.kind === 'controller' || part.kind === 'provider') return [];
  if (part.kind === 'supply')
    return links.filter(({ from, to, via }) => (from === part || to === part) && via?.node !== part.node);
  const outward = links.filter(({ from, to }) => to === part && from.kind !== 'supply');
  return outward.length > 0 ? outward : links.filter(({ from }) => from === part);
}

/** A mistake elsewhere, in a clock or a GPIO controller, is drawn beside the parts that it takes down. */
function drawCause(sketch: Sketch, node: DtNode, victims: readonly Part[], finding: number): Link[] {
  const { topology } = sketch.run.kernel;
  const down = victims.filter(({ state }) => state === 'down');
  const deviceOf = (part: Part) => part.node && topology.ownerOf(part.node);
  // One that only waits for another part is explained by that part.
  const first = down.filter((part) => {
    const device = deviceOf(part);
    const awaited = device?.missing?.supplier;
    if (typeof awaited !== 'object' || (part.kind === 'supply' && topology.ownerOf(awaited)?.node === node))
      return true;
    return !down.some((other) => deviceOf(other) !== device && deviceOf(other) === topology.ownerOf(awaited));
  });
  if (first.length === 0) return [];
  const cause = sketch.partFor('supplier', node);
  cause.findings.push(finding);
  return first.map((part) => (isOnChipSide(part) ? sketch.link(part, cause) : sketch.link(cause, part)));
}
