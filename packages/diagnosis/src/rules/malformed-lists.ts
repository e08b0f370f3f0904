import { listOf, malformedProperty, type Finding, type SupplierLink } from '@sdk/core';
import type { DtNode, DtQueryError } from '@sdk/dt';
import { cameWithChip, enabledWith, isNearer, type Rule, type Run } from '@sdk/run';

const NAMED_LISTS = [
  ['clock-names', 'clock'],
  ['reset-names', 'reset'],
  ['phy-names', 'phy'],
  ['power-domain-names', 'power-domain'],
  ['pwm-names', 'pwm'],
  ['interrupt-names', 'interrupt'],
] as const;

/** Lists of suppliers that cannot be read, or that their `…-names` do not line up with. */
function* check(run: Run): Iterable<Finding> {
  const { topology } = run.kernel;
  for (const node of run.consumers) {
    for (const error of topology.referencesOf(node).malformed) {
      yield {
        ...malformedProperty(error),
        ...spareCell(error),
        ...danglingSupply(error),
        severity: 'warning',
        affects: [node],
      };
    }
  }
  for (const [property, kind] of NAMED_LISTS) {
    for (const node of enabledWith(run, property)) {
      const { links, malformed } = topology.referencesOf(node);
      const last = malformed.length === 0 && links.findLast((link) => link.kind === kind);
      const finding = last && namesMismatch(node, property, last);
      if (finding) yield finding;
    }
  }
}

/** Linux reads only the first cell of a supply, and takes a phandle that no node has for none. */
function danglingSupply({ node, property, cell }: DtQueryError): Partial<Finding> {
  if (cell !== 0 || !property?.endsWith('-supply')) return {};
  return {
    message: `${property} of ${node.name} points at no node, so Linux takes it as absent, and switches nothing on`,
    fix: `point ${property} at its regulator, or remove it if the rail is always on`,
  };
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
  const length = last.index + 1 + (last.kind !== 'interrupt' ? Math.max(0, cellsAfter) : 0);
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

export const malformedLists: Rule = {
  check,
  findings: {
    'names-mismatch': {
      summary: 'A …-names property does not line up with its list',
      explanation:
        "Drivers find an entry by the position of its name. It is a warning where a name has no entry, or where only one of the two properties was overridden; otherwise a note, since an entry may be left unnamed on purpose. Spare names that a block of the chip has unchanged from the chip's own file are a note too.",
      merging: { followsFrom: ['resource-not-listed'] },
    },
  },
};
