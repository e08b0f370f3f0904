import type { DtNode } from '../tree/node.js';

const LONGEST = 80;

/** Labels for nodes that have none: for each, as much of the end of its path as tells it from the others. */
export function inventLabels(nodes: Iterable<DtNode>, taken: Set<string>): Map<DtNode, string> {
  const labels = new Map<DtNode, string>();
  let waiting = [...nodes];
  for (let detail = 0; detail <= 4; detail++) {
    const proposals = waiting.map((node) => proposal(node, detail));
    const counts = new Map<string, number>();
    for (const label of proposals) counts.set(label, (counts.get(label) ?? 0) + 1);
    waiting = waiting.filter((node, index) => {
      const label = proposals[index]!;
      if (counts.get(label)! > 1 || taken.has(label)) return true;
      labels.set(node, label);
      taken.add(label);
      return false;
    });
  }

  let serial = 0;
  for (const node of waiting) {
    let label: string;
    do label = `${proposal(node, 1)}_${++serial}`;
    while (taken.has(label));
    labels.set(node, label);
    taken.add(label);
  }
  return labels;
}

function proposal(node: DtNode, detail: number): string {
  const names = detail === 0 ? [node.baseName] : [];
  for (let at: DtNode | undefined = node; at && names.length < detail; at = at.parent) names.unshift(at.name);
  const label =
    names
      .join('_')
      .slice(-LONGEST)
      .replace(/[\W_]+/g, '_')
      .replace(/^_|_$/g, '') || 'root';
  return /^\d/.test(label) ? `_${label}` : label;
}
