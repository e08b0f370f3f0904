import type { TransferType, UsbSpeed } from '@sdk/usb';
import type { Refusal, Token, UsbPeripheral } from '@sdk/usb/model';
import { BusEvent, HostCsr0 as Csr, MAX_PACKET_0, Rx, SPEED_CODES, Tx, TYPE_CODES } from '../registers.js';
import type { CoreState } from './core-state.js';
import type { Endpoint, Half } from './endpoint.js';

/** Of a transaction, beyond its data: tokens, handshake and gaps. 13 bulk packets then fit a microframe. */
const OVERHEAD_BYTES = 64;
const NS_PER_BYTE = { high: 1000 / 60, full: 2000 / 3, low: 16_000 / 3 };
const [MICROFRAME_NS, FRAME_NS] = [125_000, 1e6];

/** The bus, while a device on it has been reset and frames are running. */
export interface Link {
  readonly peripheral: UsbPeripheral;
  readonly speed: UsbSpeed;
}

/** Makes the transactions that one half of an endpoint has been asked for. After a NAK it sleeps, and does not poll. */
export abstract class Engine {
  private cancelAttempt: (() => void) | undefined;
  private cancelLimit: (() => void) | undefined;
  private isRefused = false;

  constructor(
    protected readonly core: CoreState,
    protected readonly endpoint: Endpoint,
    protected readonly half: Half,
    private readonly link: () => Link | undefined,
  ) {}

  /** Whether the registers ask for a transaction. */
  protected abstract get isWanted(): boolean;
  /** Makes it, and records any result but a NAK. Returns whether there was one. */
  protected abstract transact(peripheral: UsbPeripheral, token: Token): boolean;
  protected abstract timeOut(): void;

  protected get type(): TransferType {
    return TYPE_CODES[(this.half.type >> 4) & 3] ?? 'control';
  }

  /** Call whenever its registers or the link have changed. */
  update(): void {
    const link = this.link();
    if (!link || !this.isWanted) return this.stop();
    if (!this.cancelAttempt && !this.isRefused)
      this.cancelAttempt = this.core.time.after(this.delay(link), this.attempt);
  }

  wake(): void {
    if (!this.isRefused) return;
    this.isRefused = false;
    this.update();
  }

  private readonly attempt = (): void => {
    this.cancelAttempt = undefined;
    const link = this.link();
    if (!link) return;
    // Set first, since the device may wake the bus while it refuses.
    this.isRefused = true;
    if (this.transact(link.peripheral, this.tokenFor(link))) {
      this.stop();
      return this.update();
    }
    const { interval } = this.half;
    if (this.type !== 'bulk' || interval < 2) return;
    this.cancelLimit ??= this.core.time.after(2 ** (interval - 1) * this.frameNs(link), () => {
      this.stop();
      this.timeOut();
    });
  };

  private stop(): void {
    this.cancelAttempt?.();
    this.cancelLimit?.();
    this.cancelAttempt = this.cancelLimit = undefined;
    this.isRefused = false;
  }

  private speedOn(link: Link): UsbSpeed {
    return (this.core.silicon.multipoint ? SPEED_CODES[this.half.type >> 6] : undefined) ?? link.speed;
  }

  private frameNs(link: Link): number {
    return this.speedOn(link) === 'high' ? MICROFRAME_NS : FRAME_NS;
  }

  private delay(link: Link): number {
    const { type, half } = this;
    const speed = this.speedOn(link);
    if (type === 'bulk' || type === 'control') {
      const bytes = half === this.endpoint.tx ? half.fifo.length : half.maxPacket;
      return (bytes + OVERHEAD_BYTES) * NS_PER_BYTE[speed === 'high' || speed === 'low' ? speed : 'full'];
    }
    const interval = Math.max(1, half.interval);
    const period = (type === 'interrupt' && speed !== 'high' ? interval : 2 ** (interval - 1)) * this.frameNs(link);
    return period - (this.core.time.now % period);
  }

  private tokenFor(link: Link): Token {
    const { half, core } = this;
    const { target } = half;
    const speed = this.speedOn(link);
    const isSplit = core.silicon.multipoint && speed !== link.speed && link.speed === 'high';
    return {
      address: core.silicon.multipoint ? (target[0] ?? 0) : core.address,
      endpoint: half.type & 0xf,
      speed,
      maxPacket: this.endpoint.number === 0 ? MAX_PACKET_0 : half.maxPacket,
      translator: isSplit ? { address: target[2] ?? 0, port: target[3] ?? 0 } : undefined,
    };
  }

  /** Takes an IN packet into the FIFO, or says why there is none. */
  protected fetch(peripheral: UsbPeripheral, token: Token): 'ack' | Refusal {
    const { fifo } = this.endpoint.rx;
    const answer = peripheral.in(token, Math.min(token.maxPacket, fifo.size));
    if (answer === 'babble') this.core.raiseBus(BusEvent.reset);
    if (typeof answer === 'string') return answer === 'babble' ? 'silence' : answer;
    fifo.push(answer);
    return 'ack';
  }
}

/** Runs a host's transactions on endpoint 0. */
export class ControlEngine extends Engine {
  get csr(): number {
    const { tx, rx } = this.endpoint;
    return tx.bits | (rx.fifo.count > 0 ? Csr.rxReady : 0) | (tx.fifo.count > 0 ? Csr.txReady : 0);
  }

  set csr(value: number) {
    const { tx, rx } = this.endpoint;
    tx.bits = (tx.bits & value & (Csr.stalled | Csr.error)) | (value & (Csr.setup | Csr.request | Csr.status));
    if (value & Csr.flush || !(value & Csr.rxReady)) rx.fifo.clear();
    if (value & Csr.flush) tx.fifo.clear();
    else if (value & Csr.txReady) tx.fifo.commit();
    this.update();
  }

  protected get isWanted(): boolean {
    const { tx, rx } = this.endpoint;
    return tx.fifo.count > 0 || ((tx.bits & Csr.request) !== 0 && rx.fifo.count === 0);
  }

  protected transact(peripheral: UsbPeripheral, token: Token): boolean {
    const { tx } = this.endpoint;
    const packet = tx.fifo.count > 0 ? tx.fifo.peek().slice() : undefined;
    let answer;
    if (!packet) answer = this.fetch(peripheral, token);
    else answer = tx.bits & Csr.setup ? peripheral.setup(token, packet) : peripheral.out(token, packet);
    if (answer === 'nak') return false;
    tx.fifo.clear();
    tx.bits &= ~(Csr.request | Csr.setup);
    tx.bits |= answer === 'stall' ? Csr.stalled : answer === 'silence' ? Csr.error : 0;
    this.core.raiseTx(0);
    return true;
  }

  protected timeOut(): void {
    // Only bulk endpoints are given a NAK limit here.
  }
}

/** Runs a host's OUT transactions on one endpoint. */
export class OutEngine extends Engine {
  /** Of the FIFO's oldest entry. Linux loads several bulk packets as one, for the core to split. */
  private sent = 0;

  override update(): void {
    if (this.half.fifo.count === 0) this.sent = 0;
    super.update();
  }

  protected get isWanted(): boolean {
    const { half } = this;
    return (
      half.fifo.count > 0 && !(half.bits & (Tx.nakTimeout | Tx.stalled | Tx.error)) && this.endpoint.isUsable(half)
    );
  }

  protected transact(peripheral: UsbPeripheral, token: Token): boolean {
    const { half } = this;
    const end = this.type === 'bulk' && half.maxPacket > 0 ? this.sent + half.maxPacket : Infinity;
    const answer = peripheral.out(token, half.fifo.peek().slice(this.sent, end));
    const hasHandshake = this.type !== 'isochronous';
    if (hasHandshake && answer === 'nak') return false;
    if (hasHandshake && typeof answer === 'string') {
      half.bits |= answer === 'stall' ? Tx.stalled : Tx.error;
      half.fifo.clear();
    } else {
      half.toggle = hasHandshake && !half.toggle;
      this.sent = end;
      if (end < half.fifo.length) return true;
      half.fifo.shift();
    }
    this.sent = 0;
    this.core.raiseTx(this.endpoint.number);
    return true;
  }

  protected timeOut(): void {
    this.half.bits |= Tx.nakTimeout;
    this.core.raiseTx(this.endpoint.number);
  }
}

/** Runs a host's IN transactions on one endpoint. */
export class InEngine extends Engine {
  protected get isWanted(): boolean {
    const { half } = this;
    const isAsked = (half.bits & (Rx.request | Rx.nakTimeout)) === Rx.request;
    return isAsked && !half.fifo.isFull && this.endpoint.isUsable(half);
  }

  protected transact(peripheral: UsbPeripheral, token: Token): boolean {
    const { half } = this;
    const answer = this.fetch(peripheral, token);
    const hasHandshake = this.type !== 'isochronous';
    if (hasHandshake && answer === 'nak') return false;
    half.bits &= ~Rx.request;
    if (answer === 'ack') half.toggle = hasHandshake && !half.toggle;
    else half.bits |= answer === 'stall' ? Rx.stalled : Rx.error;
    this.core.raiseRx(this.endpoint.number);
    return true;
  }

  protected timeOut(): void {
    this.half.bits |= Rx.nakTimeout;
    this.core.raiseRx(this.endpoint.number);
  }
}
