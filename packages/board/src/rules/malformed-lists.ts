import { listOf, malformedProperty, type Finding, type SupplierLink } from '@sdk/core';
import type { DtNode, DtQueryError } from '@sdk/dt';
import { enabledWith, type Bench } from '../bench.js';
import { isNearer } from '../causes/locate.js';
import { cameWithChip } from '../requirements.js';

const NAMED_LISTS = [
  ['clock-names', 'clock'],
  ['reset-names', 'reset'],
  ['phy-names', 'PHY'],
  ['power-domain-names', 'power domain'],
  ['pwm-names', 'PWM'],
  ['interrupt-names', 'interrupt'],
] as const;

/** Lists of suppliers that cannot be read, or that their `…-names` do not line up with. */
export function* malformedLists(bench: Bench): Iterable<Finding> {
  const { topology } = bench.kernel;
  for (const node of bench.consumers) {
    for (const error of topology.referencesOf(node).malformed) {
      yield { ...malformedProperty(error), ...spareCell(error), severity: 'warning', affects: [node] };
    }
  }
  for (const [property, noun] of NAMED_LISTS) {
    for (const node of enabledWith(bench, property)) {
      const { links, malformed } = topology.referencesOf(node);
      const last = malformed.length === 0 && links.findLast((link) => link.noun === noun);
      const finding = last && namesMismatch(node, property, last);
      if (finding) yield finding;
    }
  }
}

/** A lone cell after a whole entry is one too many, though Linux reads it as the phandle of some other node. */
function spareCell({ node, property, cell, reason }: DtQueryError): Partial<Finding> {
  if (!cell || reason !== 'missing-cells' || cell + 1 !== node.cells(property)?.length) return {};
  // Where entries are bare phandles, the last is a whole one.
  if (node.cells(property)?.every((each) => node.tree.byPhandle(each))) return {};
  return {
    message: `${property} of ${node.name} has a cell left over after its last whole entry, which Linux reads as a phandle`,
    fix: `remove the last cell of ${property}, or make it a whole entry`,
  };
}

function namesMismatch(node: DtNode, property: string, last: SupplierLink): Finding | undefined {
  const list = last.property;
  const names = node.strings(property) ?? [];
  // Entries left empty on purpose are one zero each, and give no link.
  const cellsAfter = (node.cells(list)?.length ?? 0) - (last.cell + 1 + last.args.length);
  const length = last.index + 1 + (last.noun !== 'interrupt' ? Math.max(0, cellsAfter) : 0);
  const twice = names.find((name, index) => name !== '' && names.indexOf(name) !== index);
  if (names.length === length && twice === undefined) return undefined;

  const at = { node, property };
  const other = { node, property: list };
  // Unnamed or twice-named entries can be meant, unless one of the two lists was overridden without the other.
  const isHalfEdited = isNearer(at, other) || isNearer(other, at);
  const hasOrphans = names.length > length && !(cameWithChip(at) && cameWithChip(other));
  const counts = `${property} of ${node.name} has ${names.length} for the ${length} in ${list}`;
  const orphans = listOf(names.slice(length).map((name) => `"${name}"`));
  return {
    id: 'names-mismatch',
    severity: hasOrphans || isHalfEdited ? 'warning' : 'note',
    message:
      names.length === length
        ? `${property} of ${node.name} has "${twice}" twice, so the second entry is never found by name`
        : `${counts}, so ${orphans ? `a driver that asks for ${orphans} gets nothing` : 'the last has no name, or the names are out of step'}`,
    at,
    related: [{ at: other, message: `${list} has ${length}` }],
    affects: [node],
    fix: `give each entry of ${list} one name of its own in ${property}, in the same order`,
  };
}
