import { allocateDma, type Device, type DmaBuffer, type RegisterWindow } from '@sdk/core';
import type { EndpointDescriptor } from '@sdk/usb';
import type { DeviceEndpoint } from '@sdk/usb/gadget';
import { Dqh, DQH_CAPABILITIES, dqhOffset, Dtd, DTD_PAGES, DTD_TOKEN, PAGE, TERMINATE } from '../../descriptors.js';
import { ENDPOINT_TYPES, endpointBit, ENDPTCTRL, ENDPTFLUSH, ENDPTPRIME, sideOf } from '../../registers.js';

/** What five pages hold wherever the data starts in the first. */
const MOST_PER_DTD = 4 * PAGE;

interface Request {
  /** What to send, or room for what comes. */
  readonly data: Uint8Array;
  moved: number;
  done(data: Uint8Array): void;
}

/** What the endpoints of one controller share. */
export interface PipeOwner {
  readonly device: Device;
  readonly regs: RegisterWindow;
  /** The queue heads. */
  readonly list: DmaBuffer;
}

/** One direction of an endpoint. It primes one dTD at a time, and queues the rest. */
export class Pipe implements DeviceEndpoint {
  halted = false;
  private isWedged = false;
  private isClosed = false;
  private readonly queue: Request[] = [];
  /** The dTD, with its data after it. */
  private primed: DmaBuffer | undefined;
  private readonly side: 'in' | 'out';

  constructor(
    private readonly owner: PipeOwner,
    private readonly shape: Pick<EndpointDescriptor, 'address' | 'type' | 'maxPacket'>,
  ) {
    const { address, type, maxPacket } = shape;
    const side = (this.side = sideOf(address));
    const capabilities = { maxPacket, noEmptyPacket: 1, interruptOnSetup: Number(type === 'control') };
    owner.list.write32(dqhOffset(address), DQH_CAPABILITIES.encode(capabilities));
    this.control({ [`${side}Type`]: ENDPOINT_TYPES.indexOf(type), [`${side}Enable`]: 1 });
    this.clearHalt();
  }

  send(data: Uint8Array, done?: () => void): void {
    this.enqueue({ data, moved: 0, done: () => done?.() });
  }

  receive(length: number, done: (data: Uint8Array) => void): void {
    const { maxPacket } = this.shape;
    this.enqueue({ data: new Uint8Array(Math.max(1, Math.ceil(length / maxPacket)) * maxPacket), moved: 0, done });
  }

  halt({ wedge = false } = {}): void {
    if (this.isClosed) return;
    this.isWedged ||= wedge;
    this.halted = true;
    this.control({ [`${this.side}Stall`]: 1 });
  }

  clearHalt(): void {
    if (this.isClosed || this.isWedged) return;
    this.halted = false;
    this.control({ [`${this.side}Stall`]: 0, [`${this.side}ResetToggle`]: 1 });
  }

  flush(): void {
    this.queue.length = 0;
    this.isWedged = false;
    if (!this.primed) return;
    this.owner.regs.writeRaw(ENDPTFLUSH, endpointBit(this.shape.address));
    this.primed.free();
    this.primed = undefined;
  }

  close(): void {
    if (this.isClosed) return;
    this.flush();
    this.isClosed = true;
    this.control({ [`${this.side}Enable`]: 0 });
  }

  /** Goes on, if the controller is done with the dTD. */
  collect(): void {
    const { primed } = this;
    const [request] = this.queue;
    if (!primed || !request) return;
    const { active, remaining } = DTD_TOKEN.decode(primed.read32(Dtd.token));
    if (active) return;
    const moved = primed.size - Dtd.size - remaining;
    if (this.side === 'out') request.data.set(primed.read(Dtd.size, moved), request.moved);
    request.moved += moved;
    primed.free();
    this.primed = undefined;
    if (remaining > 0 || request.moved === request.data.length) {
      this.queue.shift();
      request.done(request.data.subarray(0, request.moved));
    }
    this.prime();
  }

  private control(fields: Readonly<Record<string, number>>): void {
    this.owner.regs.modify(ENDPTCTRL(this.shape.address), fields);
  }

  private enqueue(request: Request): void {
    if (this.isClosed) return;
    this.queue.push(request);
    this.prime();
  }

  private prime(): void {
    const [request] = this.queue;
    if (this.primed || !request) return;
    const { device, regs, list } = this.owner;
    const { address, maxPacket } = this.shape;
    const part = request.data.subarray(request.moved, request.moved + MOST_PER_DTD - (MOST_PER_DTD % maxPacket));
    const dtd = (this.primed = allocateDma(device, Dtd.size + part.length));
    const data = dtd.address + Dtd.size;
    if (this.side === 'in') dtd.write(Dtd.size, part);
    dtd.write32(Dtd.next, TERMINATE);
    dtd.write32(Dtd.token, DTD_TOKEN.encode({ active: 1, interrupt: 1, remaining: part.length }));
    for (let page = 0; page < DTD_PAGES; page++) {
      dtd.write32(Dtd.pages + page * 4, page === 0 ? data : data - (data % PAGE) + page * PAGE);
    }
    list.write32(dqhOffset(address) + Dqh.next, dtd.address);
    list.write32(dqhOffset(address) + Dqh.token, 0);
    regs.writeRaw(ENDPTPRIME, endpointBit(address));
  }
}
