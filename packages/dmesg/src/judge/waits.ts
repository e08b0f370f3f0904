import { isWithin } from '@sdk/run';
import type { State } from '../read/boot.js';
import { kindsIn, type Evidence, type Subject } from './evidence.js';

/** Suppliers that are set up before any probe, or that Linux does without. */
const UNAWAITED = ['interrupt', 'iommu', 'dma'];

/** No board has more, and following each takes a look at all the others. */
const MOST_FOLLOWED = 200;

/** The controllers and suppliers that fail or wait on the board. */
export const downIn = (evidence: Evidence): Subject[] =>
  evidence.subjects.filter((each) => evidence.downStateOf(each) && evidence.matters(each)).slice(0, MOST_FOLLOWED);

/** The device that holds this one up on the board, where the log shows which. */
function holdUpOf(evidence: Evidence, subject: Subject, state: State): Subject | undefined {
  if (state.kind === 'failed') return undefined;
  const named = evidence.awaitedBy(state);
  if (named) return named;
  const kinds: string[] = kindsIn(state.reason);
  const down = evidence
    .suppliersOf(subject)
    .filter(({ kind }) => kinds.length === 0 || kind === 'other' || kinds.includes(kind))
    .map((supplier) => supplier.subject)
    .filter((supplier) => evidence.downStateOf(supplier));
  // A supplier's own deferral may be long over.
  const isSure = (supplier: Subject) => {
    const { kind, isGuess } = evidence.downStateOf(supplier) ?? {};
    return kind !== 'retrying' && !isGuess;
  };
  return down.find(isSure) ?? down.find((supplier) => evidence.busOf(supplier));
}

/** From a device that is down on the board to the last one that the log leads to. */
export function chainFrom(evidence: Evidence, start: Subject): Subject[] {
  const chain = new Set([start]);
  for (const subject of chain) {
    const state = evidence.downStateOf(subject);
    const next = state && holdUpOf(evidence, subject, state);
    if (next) chain.add(next);
  }
  return [...chain];
}

/** Devices with one driver stand or fall together. */
export const familyOf = ({ node, name }: Subject): string => node?.compatible[0] ?? name.replace(/@.*/, '');

/** For a device that waits and does not say for what: the suppliers whose driver shows no sign of life. */
export function suspectsIn(evidence: Evidence): (subject: Subject) => Subject[] {
  const alive = new Set(evidence.subjects.filter((subject) => evidence.proofOf(subject)));
  for (const subject of alive) for (const supplier of evidence.suppliersOf(subject)) alive.add(supplier.subject);
  const spoken = evidence.subjects.filter(({ logged }) => logged?.driver !== undefined);
  const families = new Set([...alive, ...spoken].map(familyOf));

  return (subject) => {
    const kinds: string[] = kindsIn(evidence.downStateOf(subject)?.reason);
    const suppliers = evidence
      .suppliersOf(subject)
      .filter(({ kind }) => (kinds.length > 0 ? kinds.includes(kind) : !UNAWAITED.includes(kind)))
      .map((supplier) => supplier.subject)
      // Its parent has made it, and so is up.
      .filter(({ node }) => node && subject.node && !isWithin(subject.node, node));
    const silent = suppliers.filter((supplier) => !families.has(familyOf(supplier)));
    // One chip may be missing though another of its kind is there.
    return [
      ...new Set(silent.length > 0 ? silent : suppliers.filter((each) => !alive.has(each) && !each.logged?.driver)),
    ];
  };
}
