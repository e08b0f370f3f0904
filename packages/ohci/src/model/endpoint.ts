import type { DmaPort } from '@sdk/sim';
import type { Refusal, Token, UsbPeripheral } from '@sdk/usb/model';
import { Condition, Ed, ED_CONTROL, HALTED, PAGE, Pid, targetOf, Td, TD_CONTROL } from '../descriptors.js';
import { TOGGLE_CARRY } from '../descriptors.js';

const TRANSACTION_NS = 10_000;
const NS_PER_BYTE = { low: 5333, full: 667 };
const FAILURES = { silence: Condition.noResponse, stall: Condition.stall, babble: Condition.overrun };
const MOST_ERRORS = 3;

type Answer = number | Refusal | 'babble';

/** What an endpoint has of its controller. */
export interface Engine {
  readonly dma: DmaPort;
  /** The devices on the enabled root ports. */
  listeners(): UsbPeripheral[];
  /** Puts a TD on the done queue, which must be written back within `delay` frames of this one's end. */
  retire(td: number, delay: number): void;
}

/** What is left of a TD's buffer. It may run on into a second page, which is that of its last byte. */
class TdBuffer {
  readonly length: number;
  private readonly inFirstPage: number;
  private readonly secondPage: number;

  constructor(
    private readonly dma: DmaPort,
    private readonly start: number,
    end: number,
  ) {
    this.secondPage = end - (end % PAGE);
    const isSplit = start - (start % PAGE) !== this.secondPage;
    this.inFirstPage = PAGE - (start % PAGE);
    this.length = start === 0 ? 0 : Math.max(0, isSplit ? this.inFirstPage + (end % PAGE) + 1 : end - start + 1);
  }

  addressOf(offset: number): number {
    return offset < this.inFirstPage ? this.start + offset : this.secondPage + offset - this.inFirstPage;
  }

  read(length: number): Uint8Array {
    const data = new Uint8Array(length);
    for (const [from, to] of this.parts(length)) data.set(this.dma.read(this.addressOf(from), to - from), from);
    return data;
  }

  write(data: Uint8Array): void {
    for (const [from, to] of this.parts(data.length)) this.dma.write(this.addressOf(from), data.subarray(from, to));
  }

  private parts(length: number): (readonly [number, number])[] {
    const split = Math.min(length, this.inFirstPage);
    return [[0, split] as const, [split, length] as const].filter(([from, to]) => to > from);
  }
}

/** An ED in memory. Nothing of it is kept between two visits. */
export class EndpointModel {
  constructor(
    private readonly engine: Engine,
    readonly address: number,
  ) {}

  get next(): number {
    return targetOf(this.engine.dma.read32(this.address + Ed.next));
  }

  get hasWork(): boolean {
    const { dma } = this.engine;
    const head = dma.read32(this.address + Ed.head);
    if (head & HALTED || targetOf(head) === targetOf(dma.read32(this.address + Ed.tail))) return false;
    const { skip, isochronous } = ED_CONTROL.decode(dma.read32(this.address));
    return !skip && !isochronous;
  }

  /** Runs up to `packets` packets of the first TD. Returns the time that they took, or undefined for a NAK. */
  transact(packets: number): number | undefined {
    const { dma } = this.engine;
    const { address, endpoint, direction, lowSpeed, maxPacket } = ED_CONTROL.decode(dma.read32(this.address));
    const head = dma.read32(this.address + Ed.head);
    const td = targetOf(head);
    const raw = dma.read32(td);
    const control = TD_CONTROL.decode(raw);
    const pid = direction === Pid.out || direction === Pid.in ? direction : control.pid;
    const buffer = new TdBuffer(dma, dma.read32(td + Td.current), dma.read32(td + Td.end));
    const speed = lowSpeed ? 'low' : 'full';

    const token = { address, endpoint, maxPacket, speed } as const;
    const length = pid === Pid.setup ? buffer.length : Math.min(buffer.length, packets * maxPacket);
    const answer = maxPacket === 0 ? 'silence' : this.exchange(token, pid, buffer, length);
    if (answer === 'nak') return undefined;
    if (typeof answer === 'string') {
      const errors = answer === 'silence' ? MOST_ERRORS : 0;
      dma.write32(td, TD_CONTROL.encode({ condition: FAILURES[answer], errors }, raw));
      this.retire(td, (head & TOGGLE_CARRY) | HALTED, 0);
      return TRANSACTION_NS;
    }

    const isFull = answer === buffer.length;
    const isShort = pid === Pid.in && !isFull && (answer === 0 || answer % maxPacket !== 0);
    const isUnderrun = isShort && !control.rounding;
    const first = control.hasToggle ? control.toggle : Number((head & TOGGLE_CARRY) !== 0);
    const toggle = (first + Math.max(1, Math.ceil(answer / maxPacket))) % 2;
    const condition = isUnderrun ? Condition.underrun : Condition.ok;
    dma.write32(td + Td.current, isFull ? 0 : buffer.addressOf(answer));
    dma.write32(td, TD_CONTROL.encode({ toggle, hasToggle: 1, errors: 0, condition }, raw));
    if (isUnderrun) this.retire(td, (toggle * TOGGLE_CARRY) | HALTED, 0);
    else if (isFull || isShort) this.retire(td, toggle * TOGGLE_CARRY, control.delay);
    return TRANSACTION_NS + answer * NS_PER_BYTE[speed];
  }

  private exchange(token: Token, pid: number, buffer: TdBuffer, length: number): Answer {
    const ask = (peripheral: UsbPeripheral): Answer => {
      if (pid === Pid.setup) return peripheral.setup(token, buffer.read(length)) === 'ack' ? length : 'silence';
      if (pid === Pid.out) return peripheral.out(token, buffer.read(length));
      const data = peripheral.in(token, length);
      if (typeof data === 'string') return data;
      if (data.length > length) return 'babble';
      buffer.write(data);
      return data.length;
    };
    for (const peripheral of this.engine.listeners()) {
      const answer = ask(peripheral);
      if (answer !== 'silence') return answer;
    }
    return 'silence';
  }

  private retire(td: number, flags: number, delay: number): void {
    const { dma } = this.engine;
    dma.write32(this.address + Ed.head, targetOf(dma.read32(td + Td.next)) + flags);
    this.engine.retire(td, delay);
  }
}
