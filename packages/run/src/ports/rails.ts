import type { DtNode } from '@sdk/dt';
import { enableLineOf } from '@sdk/regulator';
import { isPlainSwitch } from '../carrier.js';
import type { Run } from '../run.js';
import { SUPPLY_USERS } from '../stand-ins/regulators.js';
import { isUnreadSupply } from './signals.js';

const inputOf = (rail: DtNode) => rail.tree.byPhandle(rail.u32('vin-supply') ?? 0);

/** A regulator and those above it, which Linux enables with it. */
export function railsUpFrom(rail: DtNode): Set<DtNode> {
  const chain = new Set([rail]);
  for (const each of chain) chain.add(inputOf(each) ?? each);
  return chain;
}

/** The properties in which a node names a regulator. */
export const suppliesNaming = ({ kernel }: Run, user: DtNode, rail: DtNode): string[] =>
  kernel.topology
    .linksOf(user)
    .flatMap(({ provider, kind, property }) => (provider === rail && kind === 'regulator' ? property : []));

/** The node that has Linux keep a rail on: a device, or a regulator that is always on, which may be the rail itself. */
export function keeperOf(run: Run, rail: DtNode): DtNode | undefined {
  if (!run.enabledNodes.has(rail)) return undefined;
  // A regulator without a switch is on whenever its input is.
  const switched = [...railsUpFrom(rail)].find((each) => !isPlainSwitch(each) || enableLineOf(each));
  if (!switched) return rail;
  const fed = new Set([switched]);
  for (const each of fed) {
    if (each.has('regulator-always-on')) return each;
    for (const user of run.kernel.service(SUPPLY_USERS).get(each) ?? []) {
      if (!run.enabledNodes.has(user)) continue;
      if (isPlainSwitch(user)) fed.add(user);
      else if (suppliesNaming(run, user, each).some((property) => !isUnreadSupply(run, user, property))) return user;
    }
  }
  return undefined;
}
