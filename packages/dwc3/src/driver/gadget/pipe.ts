import { DeviceError, type Device, type DmaBuffer, type RegisterWindow } from '@sdk/core';
import type { EndpointDescriptor } from '@sdk/usb';
import { halvesOf } from '@sdk/xhci';
import { Command, CONFIGURE0, CONFIGURE1, DALEPENA, DEPCMD, DEPCMDPAR0, DEPCMDPAR1 } from '../../registers.js';
import { ENDPOINT_TYPES, EndpointEvent, SETUP_PENDING, TRB } from '../../registers.js';

const COMMAND_US = 5000;
/** Two TRBs stand before the data. */
const DATA_AT = 2 * TRB.size;

/** One transfer. The core takes only whole packets' worth of room for what it receives. */
export interface PipeTransfer {
  readonly type: number;
  /** What to send, or how many bytes to take. */
  readonly data: Uint8Array | number;
  readonly endsWithEmptyPacket?: boolean;
  /** `data` is undefined where a new SETUP cut the transfer short. */
  done(data: Uint8Array | undefined): void;
}

/** One physical endpoint: its commands, and the one transfer that it has started. */
export class Pipe {
  private started: { transfer: PipeTransfer; memory: DmaBuffer; length: number; resource: number } | undefined;

  constructor(
    private readonly device: Device,
    private readonly regs: RegisterWindow,
    readonly index: number,
  ) {}

  get isBusy(): boolean {
    return this.started !== undefined;
  }

  /** Returns the parameter that the core leaves in the register. */
  command(command: number, { first = 0, second = 0, parameter = 0 } = {}): number {
    const { regs, index } = this;
    const register = DEPCMD(index);
    regs.writeRaw(DEPCMDPAR0(index), first);
    regs.writeRaw(DEPCMDPAR1(index), second);
    regs.write(register, { command, parameter, active: 1, force: Number(command === Command.end) });
    const wait = { timeoutUs: COMMAND_US, what: `command ${command} of endpoint ${index}` };
    const result = regs.poll(register, ({ active }) => active === 0, wait);
    if (result.status === 0) return result.parameter;
    throw new DeviceError('EINVAL', `${wait.what} failed with status ${result.status}`);
  }

  enable({ type, maxPacket, interval }: Pick<EndpointDescriptor, 'type' | 'maxPacket' | 'interval'>): void {
    const { index } = this;
    const wanted = [EndpointEvent.complete, ...(type === 'control' ? [EndpointEvent.notReady] : [])];
    const events = wanted.reduce((bits, event) => bits | (1 << (event - 1)), 0);
    this.command(Command.configure, {
      first: CONFIGURE0.encode({ type: ENDPOINT_TYPES.indexOf(type), maxPacket, fifo: index & 1 ? index >> 1 : 0 }),
      second: CONFIGURE1.encode({ events, endpoint: index, interval: Math.min(Math.max(interval - 1, 0), 13) }),
    });
    this.command(Command.setResource, { first: 1 });
    this.regs.writeRaw(DALEPENA, (this.regs.readRaw(DALEPENA) | (1 << index)) >>> 0);
  }

  disable(): void {
    this.cancel();
    this.regs.writeRaw(DALEPENA, (this.regs.readRaw(DALEPENA) & ~(1 << this.index)) >>> 0);
  }

  start(transfer: PipeTransfer): void {
    const { type, data, endsWithEmptyPacket } = transfer;
    const length = typeof data === 'number' ? data : data.length;
    // Not the device's to free, or a long run would pile up its releases.
    const memory = this.device.kernel.platform.allocateDma(DATA_AT + length, 64);
    const started = (this.started = { transfer, memory, length, resource: 0 });
    const trb = { ...halvesOf(memory.address + DATA_AT), type, owned: 1, interruptOnShort: 1 };
    const end = { last: 1, interrupt: 1 };
    if (typeof data !== 'number') memory.write(DATA_AT, data);
    memory.write(0, TRB.encode({ ...trb, length, ...(endsWithEmptyPacket ? { chain: 1 } : end) }));
    if (endsWithEmptyPacket) memory.write(TRB.size, TRB.encode({ ...trb, ...end }));
    const { low, high } = halvesOf(memory.address);
    started.resource = this.command(Command.start, { first: high, second: low });
  }

  onComplete(): void {
    if (!this.started) return;
    const { transfer, memory, length } = this.started;
    const trb = TRB.decode(memory.read(0, TRB.size));
    // The event is of a transfer that was cancelled since.
    if (trb.owned) return;
    const data = trb.status === SETUP_PENDING ? undefined : memory.read(DATA_AT, length - trb.length).slice();
    this.forget();
    transfer.done(data);
  }

  cancel(): void {
    try {
      if (this.started) this.command(Command.end, { parameter: this.started.resource });
    } catch (error) {
      // The endpoint is given up all the same, as in Linux.
      if (!DeviceError.is(error)) throw error;
      this.device.log('warning', error.message);
    } finally {
      this.forget();
    }
  }

  private forget(): void {
    this.started?.memory.free();
    this.started = undefined;
  }
}
