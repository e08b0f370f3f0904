import type { State } from '../read/boot.js';
import { kindsIn, type Evidence, type Subject } from './evidence.js';

/** The device that holds this one up on the board, where the log shows which. */
function holdUpOf(evidence: Evidence, subject: Subject, state: State): Subject | undefined {
  if (state.kind === 'failed') return undefined;
  const named = evidence.awaitedBy(state);
  if (named) return named;
  const kinds: string[] = kindsIn(state.reason);
  const down = evidence
    .suppliersOf(subject)
    .filter(({ kind }) => kinds.length === 0 || kinds.includes(kind))
    .map((supplier) => supplier.subject)
    .filter((supplier) => evidence.downStateOf(supplier));
  // A supplier's own deferral may be long over.
  const isSure = (supplier: Subject) => evidence.downStateOf(supplier)?.kind !== 'retrying';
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
