import type { DmaPort } from '@sdk/sim';
import { addressOf, halvesOf, type Halves } from '../registers/structure.js';
import { TRB, TrbType, type Trb } from '../registers/trb.js';

/** Real controllers give up on a ring of nothing but links, too. */
const MOST_LINKS_IN_A_ROW = 32;

/** A state from which only a reset brings the controller back: Host Controller Error. */
export class ControllerFault extends Error {
  override readonly name = 'ControllerFault';
}

/** A consumer's place on a ring. */
export interface Cursor {
  readonly address: number;
  readonly cycle: number;
}

/** A TRB that was read from a ring, and where the ring goes on. */
export interface FetchedTrb {
  readonly trb: Trb;
  readonly address: number;
  readonly next: Cursor;
}

export const cursorOf = (pointer: Halves): Cursor => ({ address: addressOf(pointer, 16), cycle: pointer.low & 1 });

export const pointerOf = ({ address, cycle }: Cursor): Halves => halvesOf(address + cycle);

/** Follows links to the next TRB. Undefined if the driver has not handed that over yet. */
export function fetchTrb(dma: DmaPort, from: Cursor): FetchedTrb | undefined {
  let { address, cycle } = from;
  for (let links = 0; links < MOST_LINKS_IN_A_ROW; links++) {
    const trb = TRB.decode(dma.read(address, TRB.size));
    if (trb.cycle !== cycle) return undefined;
    if (trb.type !== TrbType.link) return { trb, address, next: { address: address + TRB.size, cycle } };
    address = addressOf(trb, 16);
    cycle ^= trb.toggleCycle;
  }
  throw new ControllerFault('a ring has nothing but link TRBs');
}
