import type { DmaPort } from '@sdk/sim';
import type { Refusal, Token, UsbPeripheral } from '@sdk/usb/model';
import { CAPABILITIES, CHARACTERISTICS, isEnd, PAGE, Pid, Qh, Qtd, QTD_PAGES } from '../descriptors.js';
import { SPEEDS, targetOf, TOKEN } from '../descriptors.js';

const ACTIVE = TOKEN.encode({ active: 1 });
const HALTED = TOKEN.encode({ halted: 1 });
const TRANSACTION_NS = 1000;
const NS_PER_BYTE = { low: 5333, full: 667, high: 17 };

type TokenFields = ReturnType<typeof TOKEN.decode>;
type Answer = number | Refusal | 'babble';

/** What the schedules have of their controller. */
export interface Engine {
  readonly dma: DmaPort;
  /** The devices on the enabled root ports that would receive this token. */
  listenersOf(token: Token): UsbPeripheral[];
  raise(cause: 'complete' | 'error' | 'asyncAdvance'): void;
}

/** A queue head in memory. Nothing of it is kept between two visits. */
export class QueueHead {
  private readonly overlay: number;

  constructor(
    private readonly engine: Engine,
    readonly address: number,
  ) {
    this.overlay = address + Qh.overlay;
  }

  get link(): number {
    return this.engine.dma.read32(this.address + Qh.link);
  }

  get capabilities(): ReturnType<typeof CAPABILITIES.decode> {
    return CAPABILITIES.decode(this.engine.dma.read32(this.address + CAPABILITIES.offset));
  }

  /** Moves on to the next qTD if the last is done, and says whether there is an active one. */
  advance(): boolean {
    const { dma } = this.engine;
    const raw = dma.read32(this.overlay + Qtd.token);
    if (raw & HALTED) return false;
    if (raw & ACTIVE) return true;

    const { remaining, toggle } = TOKEN.decode(raw);
    const alternate = dma.read32(this.overlay + Qtd.alternate);
    const link = remaining > 0 && !isEnd(alternate) ? alternate : dma.read32(this.overlay + Qtd.next);
    const token = isEnd(link) ? 0 : dma.read32(targetOf(link) + Qtd.token);
    if (!(token & ACTIVE)) return false;
    dma.write32(this.address + Qh.current, targetOf(link));
    dma.write(this.overlay, dma.read(targetOf(link), Qtd.size));
    if (!this.characteristics.toggleFromQtd) dma.write32(this.overlay + Qtd.token, TOKEN.encode({ toggle }, token));
    return true;
  }

  /** Runs up to `packets` packets of the active qTD. Returns the time that they took, or undefined for a NAK. */
  transact(packets: number): number | undefined {
    const state = TOKEN.decode(this.engine.dma.read32(this.overlay + Qtd.token));
    const { address, endpoint, maxPacket, slowControl, speed: code } = this.characteristics;
    const { hubAddress, hubPort, startMask, completeMask } = this.capabilities;
    const speed = SPEEDS[code] ?? 'high';
    const translator = speed !== 'high' && hubAddress !== 0 ? { address: hubAddress, port: hubPort } : undefined;
    const token = { address, endpoint, maxPacket, speed, translator };
    const length = state.pid === Pid.setup ? state.remaining : Math.min(state.remaining, packets * maxPacket);
    const position = state.page * PAGE + (this.engine.dma.read32(this.overlay + Qtd.pages) % PAGE);

    // A split that is never completed, or that gives the translator the wrong type of endpoint, gets no answer.
    const isBadSplit = speed !== 'high' && (startMask ? !completeMask : state.pid === Pid.setup && !slowControl);
    if (position + state.remaining > QTD_PAGES * PAGE) return this.fail(state, { bufferError: 1 });
    const answer = isBadSplit || maxPacket === 0 ? 'silence' : this.exchange(token, state.pid, position, length);
    if (answer === 'nak') return undefined;
    if (answer === 'silence') return this.fail(state, { transactionError: 1, triesLeft: 0 });
    if (typeof answer === 'string') return this.fail(state, { babble: Number(answer === 'babble') });

    const remaining = state.remaining - answer;
    const isShort = state.pid === Pid.in && remaining > 0 && (answer === 0 || answer % maxPacket !== 0);
    const toggle = (state.toggle + Math.max(1, Math.ceil(answer / maxPacket))) % 2;
    const isDone = remaining === 0 || isShort;
    this.moveTo(position + answer);
    this.store({ ...state, remaining, toggle, page: Math.floor((position + answer) / PAGE), active: Number(!isDone) });
    if (isShort || (isDone && state.interrupt)) this.engine.raise('complete');
    return TRANSACTION_NS + answer * NS_PER_BYTE[speed];
  }

  private get characteristics() {
    return CHARACTERISTICS.decode(this.engine.dma.read32(this.address + CHARACTERISTICS.offset));
  }

  private exchange(token: Token, pid: number, position: number, length: number): Answer {
    for (const peripheral of this.engine.listenersOf(token)) {
      const answer =
        pid === Pid.in
          ? this.receive(peripheral, token, position, length)
          : this.send(peripheral, token, pid, this.gather(position, length));
      if (answer !== 'silence') return answer;
    }
    return 'silence';
  }

  private send(peripheral: UsbPeripheral, token: Token, pid: number, data: Uint8Array): Answer {
    if (pid !== Pid.setup) return peripheral.out(token, data);
    return peripheral.setup(token, data) === 'ack' ? data.length : 'silence';
  }

  private receive(peripheral: UsbPeripheral, token: Token, position: number, length: number): Answer {
    const data = peripheral.in(token, length);
    if (typeof data === 'string') return data;
    if (data.length > length) return 'babble';
    this.eachPage(position, data.length, (at, from, to) => this.engine.dma.write(at, data.subarray(from, to)));
    return data.length;
  }

  private gather(position: number, length: number): Uint8Array {
    const data = new Uint8Array(length);
    this.eachPage(position, length, (at, from, to) => data.set(this.engine.dma.read(at, to - from), from));
    return data;
  }

  /** `position` counts from the start of the qTD's first page. */
  private eachPage(position: number, length: number, visit: (address: number, from: number, to: number) => void): void {
    for (let from = 0; from < length;) {
      const offset = (position + from) % PAGE;
      const pointer = this.engine.dma.read32(this.overlay + Qtd.pages + 4 * Math.floor((position + from) / PAGE));
      const to = Math.min(length, from + PAGE - offset);
      visit(pointer - (pointer % PAGE) + offset, from, to);
      from = to;
    }
  }

  /** The offset into the current page is kept in the first page's pointer. */
  private moveTo(position: number): void {
    const pointer = this.engine.dma.read32(this.overlay + Qtd.pages);
    this.engine.dma.write32(this.overlay + Qtd.pages, pointer - (pointer % PAGE) + (position % PAGE));
  }

  private fail(state: TokenFields, how: Partial<TokenFields>): number {
    this.store({ ...state, ...how, active: 0, halted: 1 });
    this.engine.raise('error');
    return TRANSACTION_NS;
  }

  /** The qTD itself is written only when it is retired. */
  private store(state: TokenFields): void {
    const { dma } = this.engine;
    const raw = TOKEN.encode(state);
    dma.write32(this.overlay + Qtd.token, raw);
    if (!state.active) dma.write32(dma.read32(this.address + Qh.current) + Qtd.token, raw);
  }
}
