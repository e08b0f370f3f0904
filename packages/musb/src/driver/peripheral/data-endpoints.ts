import type { Register } from '@sdk/core';
import type { EndpointDescriptor } from '@sdk/usb';
import type { DeviceEndpoint } from '@sdk/usb/gadget';
import { Rx, RX_SEND_STALL, RXCOUNT, RXCSR, RXMAXP, Tx, TXCSR, TXMAXP } from '../../registers.js';
import type { CoreRegisters } from '../core-registers.js';

/** What differs between the two directions. */
interface Layout {
  readonly csr: Register;
  readonly maxPacket: Register;
  /** Written every time, so that a write changes nothing else. */
  readonly always: number;
  readonly isochronous: number;
  readonly sendStall: number;
  readonly clearToggle: number;
  readonly flush: number;
  readonly holdsPacket: number;
}

const TX: Layout = { ...Tx, csr: TXCSR, maxPacket: TXMAXP, always: Tx.isTx, holdsPacket: Tx.notEmpty };
const RX: Layout = {
  ...Rx,
  ...{ csr: RXCSR, maxPacket: RXMAXP, always: Rx.ready, holdsPacket: Rx.ready, sendStall: RX_SEND_STALL },
};

abstract class DataEndpoint<Request> implements DeviceEndpoint {
  halted = false;
  protected readonly queue: Request[] = [];
  protected readonly maxPacket: number;
  protected readonly isIsochronous: boolean;
  private isWedged = false;
  private isClosed = false;
  private isServing = false;

  constructor(
    protected readonly regs: CoreRegisters,
    protected readonly number: number,
    descriptor: EndpointDescriptor,
    private readonly layout: Layout,
  ) {
    this.maxPacket = descriptor.maxPacket;
    this.isIsochronous = descriptor.type === 'isochronous';
    this.emptyFifo();
    regs.writeRaw(layout.maxPacket, descriptor.maxPacket);
    this.command(layout.clearToggle);
  }

  abstract send(data: Uint8Array, done?: () => void): void;
  abstract receive(length: number, done: (data: Uint8Array) => void): void;

  /** Moves what the FIFO allows of one request. Returns whether it has been completed. */
  protected abstract advance(request: Request, csr: number): boolean;

  service(): void {
    if (this.isServing || this.isClosed) return;
    // A completion usually queues the next request, which this loop then finds.
    this.isServing = true;
    try {
      for (let head = this.queue[0]; head && !this.halted; head = this.queue[0]) {
        this.regs.select(this.number);
        if (!this.advance(head, this.regs.readRaw(this.layout.csr))) break;
      }
    } finally {
      this.isServing = false;
    }
  }

  halt({ wedge = false } = {}): void {
    if (this.isClosed || this.isIsochronous) return;
    this.halted = true;
    this.isWedged ||= wedge;
    this.command(0);
  }

  clearHalt(): void {
    if (this.isClosed || this.isWedged) return;
    this.halted = false;
    this.command(this.layout.clearToggle);
    this.service();
  }

  flush(): void {
    if (this.isClosed) return;
    this.queue.length = 0;
    this.isWedged = false;
    this.emptyFifo();
  }

  close(): void {
    this.halted = false;
    this.flush();
    this.isClosed = true;
    this.command(0);
    this.regs.writeRaw(this.layout.maxPacket, 0);
  }

  protected enqueue(request: Request): void {
    if (!this.isClosed && this.queue.push(request) === 1) this.service();
  }

  /** The bits of the CSR that stay as they are from packet to packet. */
  protected get settings(): number {
    return (this.isIsochronous ? this.layout.isochronous : 0) | (this.halted ? this.layout.sendStall : 0);
  }

  protected emptyFifo(): void {
    const { regs, layout } = this;
    regs.select(this.number);
    // A flush drops one packet, and a FIFO may hold two.
    for (let packets = 0; packets < 2 && regs.readRaw(layout.csr) & layout.holdsPacket; packets++) {
      this.command(layout.flush);
    }
  }

  private command(bits: number): void {
    this.regs.select(this.number);
    this.regs.writeRaw(this.layout.csr, this.settings | this.layout.always | bits);
  }
}

interface Send {
  readonly data: Uint8Array;
  readonly done: (() => void) | undefined;
  /** Undefined until the first packet is in the FIFO, since an empty request is a packet too. */
  loaded: number | undefined;
}

/** An endpoint that sends to the host. */
export class InEndpoint extends DataEndpoint<Send> {
  constructor(regs: CoreRegisters, number: number, descriptor: EndpointDescriptor) {
    super(regs, number, descriptor, TX);
  }

  send(data: Uint8Array, done?: () => void): void {
    this.enqueue({ data, done, loaded: undefined });
  }

  receive(): void {
    throw new RangeError(`endpoint ${this.number} IN cannot receive`);
  }

  protected advance(request: Send, first: number): boolean {
    const { regs } = this;
    const { data } = request;
    let csr = first;
    // With two buffers, the core takes a second packet at once.
    while (request.loaded !== data.length && !(csr & Tx.ready)) {
      const start = request.loaded ?? 0;
      request.loaded = Math.min(data.length, start + this.maxPacket);
      regs.writeFifo(this.number, data, start, request.loaded);
      regs.writeRaw(TXCSR, this.settings | Tx.isTx | Tx.ready);
      csr = regs.readRaw(TXCSR);
    }
    // It is done only when the host has it all, so that a stall which follows cannot overtake it.
    if (request.loaded !== data.length || csr & (Tx.ready | Tx.notEmpty)) return false;
    this.queue.shift();
    request.done?.();
    return true;
  }
}

interface Receive {
  readonly buffer: Uint8Array;
  readonly length: number;
  readonly done: (data: Uint8Array) => void;
  received: number;
}

/** An endpoint that receives from the host. */
export class OutEndpoint extends DataEndpoint<Receive> {
  constructor(regs: CoreRegisters, number: number, descriptor: EndpointDescriptor, sharesFifo: boolean) {
    super(regs, number, descriptor, RX);
    if (sharesFifo) regs.writeRaw(TXCSR, 0);
  }

  send(): void {
    throw new RangeError(`endpoint ${this.number} OUT cannot send`);
  }

  receive(length: number, done: (data: Uint8Array) => void): void {
    const packets = this.isIsochronous ? 1 : Math.max(1, Math.ceil(length / this.maxPacket));
    this.enqueue({ buffer: new Uint8Array(packets * this.maxPacket), length, done, received: 0 });
  }

  /** What the core took before the halt belongs to the transfer that is being refused. */
  override halt(options?: { readonly wedge?: boolean }): void {
    super.halt(options);
    if (this.halted) this.emptyFifo();
  }

  protected advance(request: Receive, first: number): boolean {
    const { regs } = this;
    for (let csr = first; csr & Rx.ready; csr = regs.readRaw(RXCSR)) {
      const count = Math.min(regs.readRaw(RXCOUNT), this.maxPacket);
      regs.readFifo(this.number, request.buffer, request.received, (request.received += count));
      regs.writeRaw(RXCSR, this.settings);
      if (count === this.maxPacket && request.received < request.length && !this.isIsochronous) continue;
      this.queue.shift();
      request.done(request.buffer.subarray(0, request.received));
      return true;
    }
    return false;
  }
}
