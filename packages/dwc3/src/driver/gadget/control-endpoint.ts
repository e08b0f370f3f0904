import type { RegisterWindow } from '@sdk/core';
import { decodeSetup, UsbRequest, type SetupPacket } from '@sdk/usb';
import type { DeviceEvents } from '@sdk/usb/gadget';
import { Command, DCFG, TrbType } from '../../registers.js';
import type { Pipe } from './pipe.js';

const DESCRIPTOR = { type: 'control', maxPacket: 64, interval: 0 } as const;
const SETUP_SIZE = 8;
const NO_BYTES = new Uint8Array(0);

/** Endpoint 0. The driver starts each stage, and the status stage only once the host has asked for it. */
export class ControlEndpoint {
  /** The request whose status stage comes next. `abandoned` is one that the host has given up for a new one. */
  private answered: SetupPacket | 'abandoned' | undefined;
  private awaitsSetup = false;

  constructor(
    private readonly regs: RegisterWindow,
    private readonly pipes: { readonly out: Pipe; readonly in: Pipe },
    private readonly gadget: () => DeviceEvents,
  ) {}

  enable(): void {
    this.pipes.out.command(Command.newConfiguration);
    this.pipes.out.enable(DESCRIPTOR);
    this.pipes.in.enable(DESCRIPTOR);
    this.awaitSetup();
  }

  /** Gives up the request that is under way, if there is one. */
  abort(): void {
    if (this.awaitsSetup) return;
    this.pipes.out.cancel();
    this.pipes.in.cancel();
    this.stall();
  }

  onStatusWanted(pipe: Pipe): void {
    const setup = this.answered;
    this.answered = undefined;
    if (!setup) return;
    if (setup === 'abandoned') return this.stall();
    pipe.start({
      type: setup.length > 0 ? TrbType.status3 : TrbType.status2,
      data: 0,
      done: (data) => {
        if (data) this.gadget().conclude(setup);
        this.awaitSetup();
      },
    });
  }

  private awaitSetup(): void {
    this.answered = undefined;
    this.awaitsSetup = true;
    this.pipes.out.start({ type: TrbType.setup, data: SETUP_SIZE, done: (packet) => packet && this.onSetup(packet) });
  }

  /** The core takes the stall off again at the next SETUP. */
  private stall(): void {
    this.pipes.out.command(Command.stall);
    this.awaitSetup();
  }

  private onSetup(packet: Uint8Array): void {
    this.awaitsSetup = false;
    const setup = decodeSetup(packet);
    if (setup.direction === 'in' || setup.length === 0) return this.answer(setup, NO_BYTES);
    this.pipes.out.start({
      type: TrbType.data,
      data: Math.ceil(setup.length / DESCRIPTOR.maxPacket) * DESCRIPTOR.maxPacket,
      done: (data) => (data ? this.answer(setup, data) : (this.answered = 'abandoned')),
    });
  }

  private answer(setup: SetupPacket, data: Uint8Array): void {
    const answer = this.gadget().answer(setup, data);
    if (answer === 'stall') return this.stall();
    // The core itself keeps the old address for the status stage.
    if (setup.type === 'standard' && setup.recipient === 'device' && setup.request === UsbRequest.setAddress) {
      this.regs.modify(DCFG, { address: setup.value });
    }
    if (setup.direction === 'out' || setup.length === 0) {
      this.answered = setup;
      return;
    }
    const reply = answer.subarray(0, setup.length);
    this.pipes.in.start({
      type: TrbType.data,
      data: reply,
      endsWithEmptyPacket: reply.length > 0 && reply.length < setup.length && reply.length % DESCRIPTOR.maxPacket === 0,
      done: (sent) => (this.answered = sent ? setup : 'abandoned'),
    });
  }
}
