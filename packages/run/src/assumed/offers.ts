import type { DtNode } from '@sdk/dt';
import { append } from '../append.js';
import type { StandIn } from '../plugin.js';
import type { Run } from '../run.js';
import { standInsOf } from '../stand-ins/index.js';
import { isPlainBus } from '../tree/queries.js';

/** A node on which an assumed device offers one kind of resource. */
export interface Offer {
  readonly standIn: StandIn;
  readonly provider: DtNode;
}

/** For each device's node, what it would offer if it were assumed, kind by kind. */
export function offersOf(run: Run): Map<DtNode, Offer[]> {
  const byOwner = new Map<DtNode, Offer[]>();
  for (const standIn of standInsOf(run)) {
    for (const provider of standIn.providers(run)) {
      let owner = provider;
      while (owner.parent && owner.compatible.length === 0) owner = owner.parent;
      // A plain bus has no driver that could offer anything for a child without a compatible.
      if (owner !== provider && isPlainBus(owner)) continue;
      append(byOwner, owner, { standIn, provider });
    }
  }
  return byOwner;
}
