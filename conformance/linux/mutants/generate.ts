import { createHash } from 'node:crypto';
import { boot } from '@sdk/board';
import { DtError, type DtNode } from '@sdk/dt';
import { keyOf, type Mutant } from '@sdk/tests/kernel-answers';
import { malformingEdits } from '@sdk/tests/mutants';
import { disabling, dropping, mistyping, redirecting, shiftingCells, swappingNames } from '../../boards/mutations.js';
import { OTHER_BOARDS, treeOf } from './boards.js';

/** By the `compatible` of a node's device. Each is picked as often, however many nodes it has. */
const SUBJECTS = [/xusb|xudc|usb-b-connector/, /pcie|p2u/, /pwm/, /-gpio(-aon)?\b(?!-)/, /^regulator-/];
/** PWM is not modelled on these. */
const OTHER_SUBJECTS = [/usb(?!-c-)|dwc3|[eo]hci/, /pcie|combphy/, /gpio-bank|imx\w+-gpio/, /^regulator-/];
/** The guest has no IOMMU, and does not start without its GIC. */
const LEFT_OUT = /smmu|arm,gic|simple-bus/;
const UNJUDGED_EDIT = /[{/] iommu/;
const MOST_TRIES = 100;

const editsOf = (mutate) => (node: DtNode) => mutate([node]).map(({ edit }) => edit);
const OPERATORS: ((node: DtNode) => string[])[] = [
  ...[disabling, dropping, dropping, swappingNames, shiftingCells, shiftingCells, mistyping, redirecting].map(editsOf),
  (node) => malformingEdits([node]),
];

/** The nodes of each subject, their suppliers, and the disabled nodes that could be switched on. */
function poolsOf(board: string): DtNode[][] {
  const { tree, kernel } = boot(treeOf({ board, edit: '' }));
  const { topology } = kernel;
  const compatibleOf = (node: DtNode) => topology.ownerOf(node)?.node.compatible.join(' ') ?? '';
  const isEnabled = (node: DtNode) => !topology.disabledAncestorOf(node);
  const all = (OTHER_BOARDS.includes(board) ? OTHER_SUBJECTS : SUBJECTS).map((subject) =>
    tree.nodes().filter((node) => subject.test(compatibleOf(node))),
  );
  const subjects = all.map((nodes) => nodes.filter(isEnabled));

  const reached = new Set(subjects.flat());
  for (const node of reached) {
    for (const { provider } of topology.linksOf(node)) {
      if (!LEFT_OUT.test(compatibleOf(provider)))
        reached.add(provider).add(topology.ownerOf(provider)?.node ?? provider);
    }
  }
  const suppliers = [...reached].slice(new Set(subjects.flat()).size);
  const disabled = all.flat().filter((node) => !node.enabled && isEnabled(node.parent));
  // USB and PCIe are what the tool is for.
  return [subjects[0], subjects[1], ...subjects, suppliers, disabled].filter((nodes) => nodes.length > 0);
}

function compiles(mutant: Mutant): boolean {
  try {
    return treeOf(mutant) !== undefined;
  } catch (error) {
    if (error instanceof DtError) return false;
    throw error;
  }
}

/** Distinct mutants, each with one edit. A larger count gives the same ones first. */
export function mutantsOf(boards: readonly string[], seed: string, count: number): Mutant[] {
  const pools = new Map<string, DtNode[][]>();
  const mutants = new Map<string, Mutant>();
  for (let draw = 0; mutants.size < count && draw < count * MOST_TRIES; draw++) {
    const random = createHash('sha256').update(`${seed} ${draw}`).digest();
    let used = 0;
    const pick = <T>(items: readonly T[]): T => items[random.readUInt32BE(4 * used++) % items.length];

    const board = pick(boards);
    if (!pools.has(board)) pools.set(board, poolsOf(board));
    const node = pick(pick(pools.get(board)));
    const edit = node.enabled ? pick(pick(OPERATORS)(node)) : `&{${node.path}} { status = "okay"; };`;
    const mutant = { board, edit };
    if (edit && !UNJUDGED_EDIT.test(edit) && compiles(mutant)) mutants.set(keyOf(mutant), mutant);
  }
  return [...mutants.values()];
}
