import { allocateDma, type Device, type DmaBuffer, type RegisterWindow } from '@sdk/core';
import type { EndpointDescriptor } from '@sdk/usb';
import { halvesOf } from '@sdk/xhci';
import { CONTEXT, CONTEXTS_HIGH, CONTEXTS_LOW, DOORBELL, ENDPOINT_CHANGE } from '../../registers/xudc.js';
import { ENDPOINT_HALT, ENDPOINT_INDEXES, ENDPOINT_RELOAD, ENDPOINT_STOPPED } from '../../registers/xudc.js';
import { ENDPOINT_TYPE_IN, EndpointState, EndpointType } from '../../registers/xudc.js';

const MOST_READS = 100;

/** The endpoints' contexts, and the registers that have a bit for each. */
export class Contexts {
  private readonly memory: DmaBuffer;

  constructor(
    private readonly device: Device,
    private readonly regs: RegisterWindow,
  ) {
    this.memory = allocateDma(device, ENDPOINT_INDEXES * CONTEXT.size);
  }

  start(): void {
    const { low, high } = halvesOf(this.memory.address);
    this.regs.write(CONTEXTS_LOW, { low });
    this.regs.write(CONTEXTS_HIGH, { high });
  }

  /** Starts an endpoint afresh at `dequeue`, which also restarts its data toggle. */
  load(index: number, descriptor: Pick<EndpointDescriptor, 'type' | 'maxPacket' | 'interval'>, dequeue: number): void {
    const { maxPacket, interval } = descriptor;
    const type = EndpointType[descriptor.type] + (index & 1) * ENDPOINT_TYPE_IN;
    this.reload(
      index,
      CONTEXT.encode({ state: EndpointState.running, type, maxPacket, interval, ...halvesOf(dequeue) }),
    );
  }

  disable(index: number): void {
    this.reload(index, CONTEXT.encode({ state: EndpointState.disabled }));
  }

  ring(endpoint: number, sequence = 0): void {
    this.regs.write(DOORBELL, { endpoint, sequence });
  }

  setHalted(index: number, isHalted: boolean): void {
    const { regs } = this;
    const bit = 2 ** index;
    const { endpoints } = regs.read(ENDPOINT_HALT);
    if (((endpoints & bit) !== 0) === isHalted) return;
    regs.write(ENDPOINT_HALT, { endpoints: (endpoints ^ bit) >>> 0 });
    this.await(ENDPOINT_CHANGE, index, 1, 'change its state');
    regs.write(ENDPOINT_CHANGE, { endpoints: bit });
  }

  private reload(index: number, context: Uint8Array): void {
    this.memory.write(index * CONTEXT.size, context);
    this.regs.write(ENDPOINT_RELOAD, { endpoints: 2 ** index });
    this.await(ENDPOINT_RELOAD, index, 0, 'load its context');
    this.regs.write(ENDPOINT_STOPPED, { endpoints: 2 ** index });
  }

  /** Linux carries on after a time-out. This runs in the interrupt handler, so it spins and does not sleep. */
  private await(register: typeof ENDPOINT_HALT, index: number, value: number, what: string): void {
    for (let reads = 0; reads < MOST_READS; reads++) {
      if (((this.regs.read(register).endpoints >>> index) & 1) === value) return;
    }
    this.device.log('warning', `endpoint ${index} does not ${what}`);
  }
}
