import type { DmaBuffer } from '@sdk/core';
import type { EndpointDescriptor } from '@sdk/usb';
import type { DeviceEndpoint } from '@sdk/usb/gadget';
import { Completion, TrbType, type Trb } from '../../registers/xudc.js';
import type { Contexts } from './contexts.js';
import { BUFFER_SIZE, joined, TransferRing } from './rings.js';

type Request =
  | { rest: Uint8Array; readonly done: (() => void) | undefined }
  | { room: number; readonly parts: Uint8Array[]; readonly done: (data: Uint8Array) => void };

/** A bulk, interrupt or isochronous endpoint. It owns `memory`, and frees it when it is closed. */
export class DataEndpoint implements DeviceEndpoint {
  halted = false;
  private isWedged = false;
  private isClosed = false;
  private readonly ring: TransferRing;
  private readonly queue: Request[] = [];
  /** The whole packets that one TRB takes at most. */
  private readonly most: number;

  constructor(
    private readonly contexts: Contexts,
    private readonly index: number,
    private readonly descriptor: EndpointDescriptor,
    private readonly memory: DmaBuffer,
    private readonly onClose: () => void,
  ) {
    const { type, maxPacket } = descriptor;
    this.most = type === 'isochronous' ? maxPacket : BUFFER_SIZE - (BUFFER_SIZE % maxPacket);
    this.ring = new TransferRing(memory);
    this.flush();
    contexts.setHalted(index, false);
  }

  send(data: Uint8Array, done?: () => void): void {
    this.queue.push({ rest: data, done });
    this.start();
  }

  receive(length: number, done: (data: Uint8Array) => void): void {
    const { type, maxPacket } = this.descriptor;
    const packets = type === 'isochronous' ? 1 : Math.max(1, Math.ceil(length / maxPacket));
    this.queue.push({ room: packets * maxPacket, parts: [], done });
    this.start();
  }

  halt({ wedge = false } = {}): void {
    if (this.isClosed || this.descriptor.type === 'isochronous') return;
    this.isWedged ||= wedge;
    this.contexts.setHalted(this.index, (this.halted = true));
  }

  clearHalt(): void {
    if (!this.isClosed) this.contexts.setHalted(this.index, (this.halted = this.isWedged));
  }

  flush(): void {
    this.queue.length = 0;
    this.isWedged = false;
    if (!this.isClosed) this.contexts.load(this.index, this.descriptor, this.ring.abandon());
  }

  close(): void {
    if (this.isClosed) return;
    this.isClosed = true;
    this.flush();
    this.onClose();
    try {
      this.contexts.disable(this.index);
    } finally {
      this.memory.free();
    }
  }

  onTransfer(event: Trb): void {
    const length = this.ring.complete(event);
    const [request] = this.queue;
    if (length === undefined || !request) return;
    if (event.code !== Completion.success && event.code !== Completion.shortPacket) {
      this.flush();
      return this.halt();
    }
    if ('rest' in request) {
      request.rest = request.rest.subarray(length);
      if (request.rest.length === 0) {
        this.queue.shift();
        request.done?.();
      }
    } else {
      request.parts.push(this.ring.received(length));
      request.room -= length;
      if (request.room === 0 || event.code === Completion.shortPacket) {
        this.queue.shift();
        request.done(joined(request.parts));
      }
    }
    this.start();
  }

  private start(): void {
    const { ring, most } = this;
    const [request] = this.queue;
    if (!request || ring.isBusy || this.isClosed) return;
    const type = this.descriptor.type === 'isochronous' ? TrbType.isochronous : TrbType.normal;
    if ('rest' in request) ring.push({ type }, request.rest.subarray(0, most));
    else ring.push({ type, interruptOnShort: 1 }, Math.min(request.room, most));
    this.contexts.ring(this.index);
  }
}
