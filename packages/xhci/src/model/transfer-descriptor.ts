import type { DmaPort } from '@sdk/sim';
import { addressOf } from '../registers/structure.js';
import { TRB, TRB_BOUNDARY, TrbType } from '../registers/trb.js';
import { ControllerFault, fetchTrb, type Cursor, type FetchedTrb } from './ring-reader.js';

const MOST_TRBS = 4096;
const MOST_IMMEDIATE_BYTES = 8;
const CONTROL_STAGES: readonly number[] = [TrbType.setup, TrbType.data, TrbType.status];

/** One TRB of a transfer, and the bytes of the transfer that it covers. */
export interface Piece extends FetchedTrb {
  /** Where its bytes lie within the whole. */
  readonly start: number;
  readonly end: number;
}

/** A chain of TRBs, which is one transfer or one stage of a control transfer, and how far it has come. */
export class TransferDescriptor {
  moved = 0;

  private constructor(
    private readonly dma: DmaPort,
    readonly pieces: readonly Piece[],
    readonly first: Piece,
    readonly last: Piece,
  ) {}

  /** Undefined until the driver has handed over the whole chain. */
  static fetch(dma: DmaPort, from: Cursor): TransferDescriptor | undefined {
    const pieces: Piece[] = [];
    for (let fetched = fetchTrb(dma, from); fetched; fetched = fetchTrb(dma, fetched.next)) {
      const { trb, address, next } = fetched;
      const start = pieces.at(-1)?.end ?? 0;
      const piece = { trb, address, next, start, end: start + trb.length };
      pieces.push(piece);
      if (!trb.chain) return new TransferDescriptor(dma, pieces, pieces[0] ?? piece, piece);
      if (pieces.length > MOST_TRBS) throw new ControllerFault('a chain of TRBs has no end');
    }
    return undefined;
  }

  get remaining(): number {
    return this.last.end - this.moved;
  }

  /** The TRB that the next byte belongs to. */
  get current(): Piece {
    return this.pieces.find(({ end }) => end > this.moved) ?? this.last;
  }

  /** The first TRB that this kind of endpoint cannot run. */
  findInvalid(isControl: boolean): Piece | undefined {
    return this.pieces.find(({ trb }, index) => {
      const { type, immediate, length, low } = trb;
      if (type === TrbType.noOp) return false;
      if (isControl && index === 0 ? !CONTROL_STAGES.includes(type) : type !== TrbType.normal) return true;
      if (type === TrbType.setup) return !immediate || length !== MOST_IMMEDIATE_BYTES;
      return immediate ? length > MOST_IMMEDIATE_BYTES : (low % TRB_BOUNDARY) + length > TRB_BOUNDARY;
    });
  }

  /** The next `length` bytes to send. They count as moved only once the caller says so. */
  gather(length: number): Uint8Array {
    const data = new Uint8Array(length);
    this.forEachPart(length, ({ trb }, offset, at, size) => {
      const inline = trb.immediate && TRB.encode({ low: trb.low, high: trb.high }).subarray(offset, offset + size);
      data.set(inline || this.dma.read(addressOf(trb) + offset, size), at);
    });
    return data;
  }

  /** Stores the next bytes received. */
  scatter(data: Uint8Array): void {
    this.forEachPart(data.length, ({ trb }, offset, at, size) => {
      this.dma.write(addressOf(trb) + offset, data.subarray(at, at + size));
    });
  }

  private forEachPart(length: number, visit: (piece: Piece, offset: number, at: number, size: number) => void): void {
    for (const piece of this.pieces) {
      const start = Math.max(piece.start, this.moved);
      const end = Math.min(piece.end, this.moved + length);
      if (start < end) visit(piece, start - piece.start, start - this.moved, end - start);
    }
  }
}
