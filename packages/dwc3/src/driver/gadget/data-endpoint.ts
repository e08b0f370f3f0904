import type { EndpointDescriptor } from '@sdk/usb';
import type { DeviceEndpoint } from '@sdk/usb/gadget';
import { Command, TrbType } from '../../registers.js';
import type { Pipe, PipeTransfer } from './pipe.js';

/** A bulk or interrupt endpoint. It starts one request at a time, and queues the rest. */
export class DataEndpoint implements DeviceEndpoint {
  halted = false;
  private isWedged = false;
  private isClosed = false;
  private readonly queue: PipeTransfer[] = [];

  constructor(
    private readonly pipe: Pipe,
    private readonly descriptor: EndpointDescriptor,
  ) {
    pipe.enable(descriptor);
    pipe.command(Command.clearStall);
  }

  send(data: Uint8Array, done?: () => void): void {
    this.enqueue(data, () => done?.());
  }

  receive(length: number, done: (data: Uint8Array) => void): void {
    const { maxPacket } = this.descriptor;
    this.enqueue(Math.max(1, Math.ceil(length / maxPacket)) * maxPacket, done);
  }

  halt({ wedge = false } = {}): void {
    if (this.isClosed) return;
    this.isWedged ||= wedge;
    this.halted = true;
    this.pipe.command(Command.stall);
  }

  clearHalt(): void {
    if (this.isClosed || this.isWedged) return;
    this.halted = false;
    this.pipe.command(Command.clearStall);
  }

  flush(): void {
    this.queue.length = 0;
    this.isWedged = false;
    if (!this.isClosed) this.pipe.cancel();
  }

  close(): void {
    if (this.isClosed) return;
    this.isClosed = true;
    this.flush();
    this.pipe.disable();
  }

  private enqueue(data: Uint8Array | number, done: (data: Uint8Array) => void): void {
    this.queue.push({
      type: TrbType.normal,
      data,
      done: (moved) => {
        if (moved) done(moved);
        this.startNext();
      },
    });
    this.startNext();
  }

  private startNext(): void {
    const next = this.isClosed || this.pipe.isBusy ? undefined : this.queue.shift();
    if (next) this.pipe.start(next);
  }
}
