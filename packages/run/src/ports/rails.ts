import type { DtNode } from '@sdk/dt';
import { enableLineOf } from '@sdk/regulator';
import { isPlainSwitch } from '../carrier.js';
import { enabledWith, type Run } from '../run.js';
import { SUPPLY_USERS } from '../stand-ins/regulators.js';
import { isUnreadSupply, portNumberIn } from './signals.js';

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

/** A PHY switches a port's supply on only for a controller that uses that port. */
function isSwitchedOn(run: Run, user: DtNode, property: string): boolean {
  const port = user.has('#phy-cells') ? portNumberIn(property) : undefined;
  const usesPort = (node: DtNode) =>
    run.kernel.topology.linksOf(node).some(({ provider, args }) => provider === user && args[0] === port);
  return port === undefined ? !isUnreadSupply(run, user, property) : enabledWith(run, 'phys').some(usesPort);
}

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
      else if (suppliesNaming(run, user, each).some((property) => isSwitchedOn(run, user, property))) return user;
    }
  }
  return undefined;
}
