import { listOf } from '@sdk/core';
import type { Run, Unchecked } from '@sdk/run';
import { outcomeOf, type Claim } from './claims.js';
import { planOf, type UphyPlan } from './plan.js';

const namesOf = (claims: readonly Claim[]) => listOf(claims.map(({ name }) => name));

function gapIn({ uphy, claims, table, isFlashed }: UphyPlan): string[] {
  if (!isFlashed) {
    return [
      `the lanes of ${namesOf(claims)}: ODMDATA does not set the ${uphy.toUpperCase()} UPHY (add it to --odmdata)`,
    ];
  }
  const unknown = claims.filter((claim) => outcomeOf(table, claim).kind === 'unknown');
  return unknown.length > 0 ? [`the lanes of ${namesOf(unknown)}: no table of them is known for ${table?.name}`] : [];
}

/** The links that are shown with lanes that they may not have. */
export function* uncheckedLanes(run: Run): Iterable<Unchecked> {
  const plan = planOf(run);
  if (!plan) return;
  const strays = plan.uphys.flatMap(({ claims, servable }) => claims.filter((claim) => !servable.includes(claim)));
  const gaps = plan.isFlashed
    ? plan.uphys.flatMap(gapIn)
    : [
        'which controller gets each UPHY lane: ODMDATA in the flash configuration (--odmdata VALUE)',
        ...(strays.length > 0 ? [`no known value gives ${namesOf(strays)} the lanes in this tree`] : []),
      ];
  if (gaps.length > 0) yield { id: 'uphy-lanes', message: gaps.join('; ') };
}
