import type { UsbSpeed } from '@sdk/usb';
import type { Refusal, Token, UsbPeripheral } from '@sdk/usb/model';
import { ENDPOINT_CONTEXT, EndpointState, EndpointType, type EndpointContext } from '../registers/contexts.js';
import { halvesOf } from '../registers/structure.js';
import { Completion, TrbType } from '../registers/trb.js';
import type { Engine } from './engine.js';
import { MICROFRAME_NS } from './interrupter.js';
import { cursorOf, pointerOf, type Cursor } from './ring-reader.js';
import type { SlotModel } from './slot.js';
import { TransferDescriptor, type Piece } from './transfer-descriptor.js';

const TRANSACTION_NS = 1000;
/** The line rates, less their coding. */
const NS_PER_BYTE: Readonly<Record<UsbSpeed, number>> = { low: 5333, full: 667, high: 17, super: 2, 'super-plus': 1 };
/** Bounds what is read from memory for a device that then takes one packet of it. */
const MOST_PACKETS_IN_A_RUN = 256;

const FAILURES = { stall: Completion.stall, silence: Completion.transactionError, babble: Completion.babble };

/** One endpoint context and its transfer ring. It sleeps until its doorbell rings or its device wakes it. */
export class EndpointModel {
  state: number = EndpointState.running;
  private dequeue: Cursor;
  private td: TransferDescriptor | undefined;
  /** The packets to offer at once. A device that takes one at a time is not worth fetching many for. */
  private run = MOST_PACKETS_IN_A_RUN;
  private isScheduled = false;

  constructor(
    private readonly engine: Engine,
    private readonly slot: SlotModel,
    private readonly index: number,
    private context: EndpointContext,
  ) {
    this.dequeue = cursorOf(context);
    this.enter(EndpointState.running);
  }

  setMaxPacket(maxPacket: number): void {
    this.context = { ...this.context, maxPacket };
    this.enter(this.state);
  }

  ring(): void {
    if (this.state === EndpointState.stopped) this.enter(EndpointState.running);
    this.schedule();
  }

  wake(): void {
    if (this.td) this.schedule();
  }

  /** A transfer that is under way is reported, and goes on at the next doorbell unless the ring is moved first. */
  stop(): void {
    if (this.td) this.report(this.td, this.td.current, Completion.stopped);
    this.enter(EndpointState.stopped);
  }

  moveTo(cursor: Cursor): void {
    this.dequeue = cursor;
    this.td = undefined;
    this.enter(EndpointState.stopped);
  }

  /** Changes the state, and shows it to the driver in the output context. */
  enter(state: number): void {
    this.state = state;
    this.slot.store(this.index, ENDPOINT_CONTEXT.encode({ ...this.context, ...pointerOf(this.dequeue), state }));
  }

  private get isPeriodic(): boolean {
    return (this.context.type & 3) === EndpointType.interrupt;
  }

  private schedule(): void {
    if (this.isScheduled || this.state !== EndpointState.running) return;
    const { now } = this.engine.time;
    const period = MICROFRAME_NS * 2 ** this.context.interval;
    const wait = this.isPeriodic
      ? period - (now % period)
      : Math.max(0, this.slot.port.busyUntil - now) + TRANSACTION_NS;
    this.isScheduled = true;
    this.engine.later(wait, () => {
      this.isScheduled = false;
      if (this.state === EndpointState.running) this.serve();
    });
  }

  private serve(): void {
    const td = (this.td ??= TransferDescriptor.fetch(this.engine.dma, this.dequeue));
    if (!td) return;
    // Past any link, since a driver that cancels a transfer looks for this pointer within it.
    if (this.dequeue.address !== td.first.address)
      this.dequeue = { address: td.first.address, cycle: td.first.trb.cycle };
    const invalid = td.findInvalid(this.context.type === EndpointType.control);
    if (invalid) return this.fail(td, invalid, Completion.trbError, EndpointState.error);

    const { peripheral } = this.slot.port;
    const token = this.slot.tokenFor(this.index >> 1, this.context.maxPacket);
    const outcome =
      td.first.trb.type === TrbType.noOp ? 'done' : peripheral && token && this.transact(td, peripheral, token);
    if (outcome === 'nak') return;
    if (outcome !== 'done' && outcome !== 'more') {
      return this.fail(td, td.current, FAILURES[outcome ?? 'silence'], EndpointState.halted);
    }
    if (outcome === 'done') this.finish(td);
    this.schedule();
  }

  /** One transaction, or one run of them. */
  private transact(
    td: TransferDescriptor,
    peripheral: UsbPeripheral,
    token: Token,
  ): 'done' | 'more' | 'babble' | Refusal {
    const { type, maxPacket, maxBurst } = this.context;
    const { trb } = td.first;
    if (trb.type === TrbType.setup) {
      if (peripheral.setup(token, td.gather(td.remaining)) !== 'ack') return 'silence';
      td.moved = td.last.end;
      return 'done';
    }

    const length = Math.min(td.remaining, maxPacket * (this.isPeriodic ? maxBurst + 1 : this.run));
    const isIn = type === EndpointType.control ? trb.directionIn === 1 : type > EndpointType.control;
    const answer = isIn ? peripheral.in(token, length) : peripheral.out(token, td.gather(length));
    if (typeof answer === 'string') return answer;
    const size = typeof answer === 'number' ? answer : answer.length;
    if (size > length) return 'babble';
    if (typeof answer !== 'number') td.scatter(answer);
    td.moved += size;
    if (!isIn && size < length) this.run = Math.max(1, Math.ceil(size / maxPacket));
    else if (size === this.run * maxPacket) this.run = Math.min(2 * this.run, MOST_PACKETS_IN_A_RUN);

    const { port } = this.slot;
    port.busyUntil = Math.max(port.busyUntil, this.engine.time.now) + size * NS_PER_BYTE[token.speed];
    const isShort = isIn && (size === 0 || size % maxPacket !== 0);
    return td.remaining === 0 || isShort ? 'done' : 'more';
  }

  private finish(td: TransferDescriptor): void {
    const short = td.remaining > 0 && td.first.trb.type !== TrbType.noOp ? td.current : undefined;
    for (const piece of td.pieces) {
      const { interruptOnCompletion, interruptOnShort } = piece.trb;
      if (!interruptOnCompletion && !(interruptOnShort && piece === short)) continue;
      this.report(td, piece, short && piece.end > td.moved ? Completion.shortPacket : Completion.success);
    }
    this.dequeue = td.last.next;
    this.td = undefined;
  }

  /** The ring stays where it is, so the driver must either retry or move it on. */
  private fail(td: TransferDescriptor, piece: Piece, code: number, state: number): void {
    this.td = undefined;
    this.enter(state);
    this.report(td, piece, code);
  }

  private report({ moved }: TransferDescriptor, { address, start, end }: Piece, code: number): void {
    const residue = Math.max(0, end - Math.max(start, moved));
    const { low, high } = halvesOf(address);
    this.engine.post({
      type: TrbType.transferEvent,
      low,
      high,
      residue,
      code,
      slot: this.slot.id,
      endpoint: this.index,
    });
  }
}
