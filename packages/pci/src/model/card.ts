import { Net, type Signal } from '@sdk/sim';
import type { FunctionModel } from './function.js';

/** Something to plug into a slot: one device, with up to eight functions. Function 0 holds the link's registers. */
export class PciCard {
  /** Its value says why the card's own end cannot train, or is undefined once it can. */
  readonly whyNotReady = new Net<string | undefined>('card readiness', undefined);
  /** True while its slot gives it power and a clock, and has released PERST#. */
  readonly isReleased: Signal = new Net('PERST# released', false);
  /** True while it has a link. */
  readonly isLinked: Signal = new Net('link', false);
  /** @internal */
  isPlugged = false;

  constructor(readonly functions: readonly [FunctionModel, ...FunctionModel[]]) {
    if (functions.length > 8) throw new RangeError(`a card has at most 8 functions, not ${functions.length}`);
  }

  /** What losing its link does to it. */
  reset(): void {
    for (const each of this.functions) each.reset();
  }
}
