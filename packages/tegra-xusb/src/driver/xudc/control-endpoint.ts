import { allocateDma, type Device, type RegisterWindow } from '@sdk/core';
import { decodeSetup, UsbRequest, type SetupPacket } from '@sdk/usb';
import type { DeviceEvents } from '@sdk/usb/gadget';
import { Completion, TRB, TrbType, XUDC_CONTROL, type Trb } from '../../registers/xudc.js';
import type { Contexts } from './contexts.js';
import { BUFFER_SIZE, joined, TransferRing } from './rings.js';

const DESCRIPTOR = { type: 'control', maxPacket: 64, interval: 0 } as const;
const NO_BYTES = new Uint8Array(0);

/** One TRB of a control transfer. The step is resumed with the bytes that it brought. */
interface Stage {
  readonly type: number;
  /** What to send, or how many bytes to take. */
  readonly data: Uint8Array | number;
}

/** Endpoint 0. The driver queues each stage, the status stage too, under the number of the SETUP that it answers. */
export class ControlEndpoint {
  private readonly ring: TransferRing;
  private transfer: { readonly stages: Generator<Stage, void, Uint8Array>; readonly sequence: number } | undefined;
  /** A SETUP that came while the last one still had a TRB, which the controller is about to give back. */
  private waiting: Trb | undefined;

  constructor(
    device: Device,
    private readonly regs: RegisterWindow,
    private readonly contexts: Contexts,
    private readonly gadget: () => DeviceEvents,
  ) {
    this.ring = new TransferRing(allocateDma(device, TransferRing.SIZE));
  }

  reset(): void {
    this.transfer = this.waiting = undefined;
    this.contexts.load(0, DESCRIPTOR, this.ring.abandon());
    this.contexts.setHalted(0, false);
  }

  onSetup(event: Trb): void {
    this.waiting = this.ring.isBusy ? event : undefined;
    if (this.waiting) return;
    this.contexts.setHalted(0, false);
    const setup = decodeSetup(TRB.encode({ low: event.low, high: event.high }).subarray(0, 8));
    this.transfer = { stages: this.stagesOf(setup), sequence: event.sequence };
    this.advance(NO_BYTES);
  }

  onTransfer(event: Trb): void {
    const length = this.ring.complete(event);
    if (length === undefined) return;
    const isGood = event.code === Completion.success || event.code === Completion.shortPacket;
    if (isGood) this.advance(this.ring.received(length));
    else if (event.code !== Completion.wrongSequence) this.contexts.setHalted(0, true);
    if (this.waiting) this.onSetup(this.waiting);
  }

  private advance(data: Uint8Array): void {
    const { transfer } = this;
    const stage = transfer?.stages.next(data).value;
    if (!transfer || !stage) return;
    const isIn = typeof stage.data !== 'number';
    this.ring.push({ type: stage.type, directionIn: Number(isIn), interruptOnShort: Number(!isIn) }, stage.data);
    this.contexts.ring(0, transfer.sequence);
  }

  private *stagesOf(setup: SetupPacket): Generator<Stage, void, Uint8Array> {
    const parts: Uint8Array[] = [];
    for (let left = setup.direction === 'out' ? setup.length : 0; left > 0; left -= BUFFER_SIZE) {
      const part = yield { type: TrbType.data, data: Math.min(left, BUFFER_SIZE) };
      parts.push(part);
      if (part.length < BUFFER_SIZE) break;
    }
    const answer = this.gadget().answer(setup, joined(parts));
    if (answer === 'stall') return this.contexts.setHalted(0, true);

    const reads = setup.direction === 'in' && setup.length > 0;
    const reply = answer.slice(0, reads ? setup.length : 0);
    for (let at = 0; at < reply.length; at += BUFFER_SIZE) {
      yield { type: TrbType.data, data: reply.subarray(at, at + BUFFER_SIZE) };
    }
    // A reply that is shorter than was asked for ends with a short packet, if need be an empty one.
    if (reads && reply.length < setup.length && reply.length % DESCRIPTOR.maxPacket === 0) {
      yield { type: TrbType.data, data: NO_BYTES };
    }
    // The controller itself keeps the old address for the status stage.
    if (setup.type === 'standard' && setup.recipient === 'device' && setup.request === UsbRequest.setAddress) {
      this.regs.modify(XUDC_CONTROL, { address: setup.value });
    }
    yield { type: TrbType.status, data: reads ? 0 : NO_BYTES };
    this.gadget().conclude(setup);
  }
}
