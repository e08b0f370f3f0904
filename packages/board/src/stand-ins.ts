import type { DtNode } from '@sdk/dt';
import { append } from './append.js';
import type { Bench } from './bench.js';
import { KINDS } from './kinds/index.js';
import type { Kind } from './kinds/kind.js';
import { isPlainBus } from './tree-queries.js';

export interface StandIn {
  readonly kind: Kind;
  readonly provider: DtNode;
}

/** For each device's node, what it would offer if it were assumed, kind by kind. */
export function standInsOf(bench: Bench): Map<DtNode, StandIn[]> {
  const byOwner = new Map<DtNode, StandIn[]>();
  for (const kind of KINDS) {
    for (const provider of kind.providers?.(bench) ?? []) {
      let owner = provider;
      while (owner.parent && owner.compatible.length === 0) owner = owner.parent;
      // A plain bus has no driver that could offer anything for a child without a compatible.
      if (owner !== provider && isPlainBus(owner)) continue;
      append(byOwner, owner, { kind, provider });
    }
  }
  return byOwner;
}
