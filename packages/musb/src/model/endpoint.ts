import { Rx, Tx } from '../registers.js';
import { Fifo } from './fifo.js';

const TX_FLAGS = Tx.error | Tx.stalled | Tx.nakTimeout;
const TX_SETTINGS = Tx.sendStall | Tx.isTx | Tx.isochronous;
const RX_FLAGS = Rx.error | Rx.stalled | Rx.nakTimeout;
const RX_SETTINGS = Rx.request | Rx.isochronous;

/** One direction of one endpoint: its registers and its FIFO. */
export class Half {
  readonly fifo: Fifo;
  /** False where the chip was built without this FIFO. */
  exists = true;
  maxPacket = 0;
  /** The stored bits of its CSR. For endpoint 0, the TX half has those of CSR0. */
  bits = 0;
  toggle = false;
  type = 0;
  interval = 0;
  /** FUNCADDR, a gap, HUBADDR and HUBPORT. */
  readonly target = new Uint8Array(4);

  constructor(ram: Uint8Array) {
    this.fifo = new Fifo(ram);
  }

  clear(): void {
    this.fifo.clear();
    this.bits = 0;
    this.toggle = false;
  }
}

/** One hardware endpoint, with its TX and RX halves. */
export class Endpoint {
  readonly tx: Half;
  readonly rx: Half;

  constructor(
    readonly number: number,
    ram: Uint8Array,
  ) {
    this.tx = new Half(ram);
    this.rx = new Half(ram);
  }

  /** Whether a half has a FIFO to use. Two at one address are one, which TXCSR turns one way or the other. */
  isUsable(half: Half): boolean {
    const { tx, rx } = this;
    const isShared = tx.exists && rx.exists && tx.fifo.address === rx.fifo.address;
    return half.exists && (!isShared || (half === tx) === ((tx.bits & Tx.isTx) !== 0));
  }

  get txCsr(): number {
    const { bits, fifo, toggle } = this.tx;
    return bits | (fifo.isFull ? Tx.ready : 0) | (fifo.count > 0 ? Tx.notEmpty : 0) | (toggle ? Tx.toggle : 0);
  }

  set txCsr(value: number) {
    const { tx } = this;
    tx.bits = (tx.bits & value & TX_FLAGS) | (value & TX_SETTINGS);
    if (value & Tx.clearToggle) tx.toggle = false;
    if (value & Tx.writeToggle) tx.toggle = (value & Tx.toggle) !== 0;
    if (value & Tx.flush) tx.fifo.discard();
    else if (value & Tx.ready) tx.fifo.commit();
  }

  get rxCsr(): number {
    const { bits, fifo, toggle } = this.rx;
    return bits | (fifo.isFull ? Rx.full : 0) | (fifo.count > 0 ? Rx.ready : 0) | (toggle ? Rx.toggle : 0);
  }

  set rxCsr(value: number) {
    const { rx } = this;
    rx.bits = (rx.bits & value & RX_FLAGS) | (value & RX_SETTINGS);
    if (value & Rx.clearToggle) rx.toggle = false;
    if (value & Rx.writeToggle) rx.toggle = (value & Rx.toggle) !== 0;
    if (value & Rx.flush || !(value & Rx.ready)) rx.fifo.discard();
  }
}
