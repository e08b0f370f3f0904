import type { Run } from '@sdk/run';
import { uphy as tegra186 } from '../tegra186/uphy.js';
import { uphy as tegra194 } from '../tegra194/uphy.js';
import { uphy as tegra234 } from '../tegra234/uphy.js';
import { claimsOf, outcomeOf, type Claim } from './claims.js';
import { flashedOdmdata } from './firmware.js';
import type { LaneScheme, LaneTable, Odmdata } from './scheme.js';

const SCHEMES: Readonly<Record<string, LaneScheme>> = { tegra186, tegra194, tegra234 };

/** One UPHY that the tree uses. */
export interface UphyPlan {
  readonly uphy: string;
  readonly claims: readonly Claim[];
  /** The one that is flashed, or else the module's default. */
  readonly table: LaneTable | undefined;
  readonly isFlashed: boolean;
  /** The claims that some known table serves. */
  readonly servable: readonly Claim[];
}

/** What the tree asks of the lanes, and what it gets. */
export interface LanePlan {
  readonly uphys: readonly UphyPlan[];
  /** The one that is flashed, or else the module's default. */
  readonly odmdata: Odmdata;
  readonly isFlashed: boolean;
}

export const isServed = (table: LaneTable | undefined, claim: Claim): boolean =>
  outcomeOf(table, claim).kind === 'served';

/** How much of the tree a table fails. A controller that can hang the board outweighs all the ports. */
export function costOf(table: LaneTable | undefined, claims: readonly Claim[]): number {
  return claims.reduce((sum, claim) => {
    const { kind } = outcomeOf(table, claim);
    return sum + (kind === 'served' ? 0 : kind === 'narrow' ? 1 : claim.isHarmless ? 2 : 20);
  }, 0);
}

const cheapest = <T>(all: readonly T[], cost: (each: T) => number): T | undefined =>
  all.toSorted((one, other) => cost(one) - cost(other))[0];

/** The value that serves most of the tree, and `wanted` above all. It changes only the UPHYs that must change. */
export function bestOdmdata({ odmdata, uphys }: LanePlan, wanted?: Claim): Odmdata {
  return uphys.reduce((value, { uphy, claims, servable, table, isFlashed }) => {
    if (isFlashed && claims.every((claim) => !('why' in outcomeOf(table, claim)))) return value;
    const cost = (each: LaneTable | undefined) =>
      costOf(each, servable) + (wanted?.uphy === uphy && !isServed(each, wanted) ? 1000 : 0);
    const best = cheapest(value.alternatives(uphy), (each) => cost(each.tableOf(uphy)));
    return best && cost(best.tableOf(uphy)) < cost(table) ? best : value;
  }, odmdata);
}

function defaultOf({ tree, firmware }: Run, scheme: LaneScheme, claims: readonly Claim[]): Odmdata {
  if (firmware.odmdata?.isDefault) return scheme.parse(firmware.odmdata.value);
  const own = scheme.defaults.find(([module]) => tree.root.compatible.some((name) => module.test(name)));
  // Where the tree does not name its module, any module's default will do.
  const values = (own ? [own] : scheme.defaults).map(([, value]) => scheme.parse(value));
  const cost = (value: Odmdata) => claims.reduce((sum, claim) => sum + costOf(value.tableOf(claim.uphy), [claim]), 0);
  return cheapest(values, cost)!;
}

/** Undefined on a chip whose lanes are set by Linux. */
export function planOf(run: Run): LanePlan | undefined {
  const scheme = SCHEMES[run.chip?.name ?? ''];
  if (!scheme) return undefined;
  const all = claimsOf(run, scheme);
  const flashed = flashedOdmdata(scheme, run.firmware);
  const stock = defaultOf(run, scheme, all);
  const odmdata = flashed ?? stock;
  const uphys = [...new Set(all.map(({ uphy }) => uphy))].map((uphy) => {
    const claims = all.filter((claim) => claim.uphy === uphy);
    const own = flashed?.tableOf(uphy);
    const table = own ?? stock.tableOf(uphy);
    const canBeServed = (claim: Claim) =>
      isServed(table, claim) || odmdata.alternatives(uphy).some((each) => isServed(each.tableOf(uphy), claim));
    return { uphy, claims, table, isFlashed: own !== undefined, servable: claims.filter(canBeServed) };
  });
  return { uphys, odmdata, isFlashed: flashed !== undefined };
}
