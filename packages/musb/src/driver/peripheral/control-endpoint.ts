import { decodeSetup, type SetupPacket } from '@sdk/usb';
import type { DeviceEvents } from '@sdk/usb/gadget';
import { DEVICE_CSR0, DeviceCsr0 as Csr, FADDR, MAX_PACKET_0, RXCOUNT } from '../../registers.js';
import type { CoreRegisters } from '../core-registers.js';

const SETUP_SIZE = 8;
const NO_BYTES = new Uint8Array(0);

interface DataStage {
  readonly name: 'receiving' | 'sending';
  readonly setup: SetupPacket;
  readonly data: Uint8Array;
  moved: number;
}

type Stage = { readonly name: 'idle' } | DataStage | { readonly name: 'status'; readonly setup: SetupPacket };

const IDLE: Stage = { name: 'idle' };

/** Endpoint 0 of a device. The core answers the status stage itself, once it has been told that the data has ended. */
export class ControlEndpoint {
  private stage: Stage = IDLE;

  constructor(
    private readonly regs: CoreRegisters,
    private readonly events: DeviceEvents,
  ) {}

  reset(): void {
    this.stage = IDLE;
  }

  service(): void {
    this.regs.select(0);
    const csr = this.regs.readRaw(DEVICE_CSR0);
    if (csr & (Csr.stalled | Csr.setupEnd)) {
      this.stage = IDLE;
      this.command(csr & Csr.setupEnd ? Csr.servicedSetupEnd : 0);
    }
    if (this.stage.name === 'status') {
      if (csr & Csr.dataEnd) return;
      this.regs.writeRaw(FADDR, this.events.conclude(this.stage.setup));
      // The next SETUP may have come before this interrupt was served.
      this.stage = IDLE;
    }

    const { stage } = this;
    if (stage.name === 'sending' && !(csr & Csr.txReady)) this.send(stage);
    else if (stage.name === 'receiving' && csr & Csr.rxReady) this.receive(stage);
    else if (stage.name === 'idle' && csr & Csr.rxReady) this.begin();
  }

  private begin(): void {
    if (this.regs.readRaw(RXCOUNT) !== SETUP_SIZE) return this.stall();
    const packet = new Uint8Array(SETUP_SIZE);
    this.regs.readFifo(0, packet, 0, SETUP_SIZE);
    const setup = decodeSetup(packet);
    if (setup.direction === 'in' || setup.length === 0) return this.answer(setup, NO_BYTES);
    this.stage = { name: 'receiving', setup, data: new Uint8Array(setup.length), moved: 0 };
    this.command(Csr.servicedRx);
  }

  private receive(stage: DataStage): void {
    const { setup, data, moved } = stage;
    const count = this.regs.readRaw(RXCOUNT);
    if (moved + count > data.length) return this.stall();
    this.regs.readFifo(0, data, moved, (stage.moved += count));
    if (count === MAX_PACKET_0 && stage.moved < data.length) this.command(Csr.servicedRx);
    else this.answer(setup, data.subarray(0, stage.moved));
  }

  private answer(setup: SetupPacket, data: Uint8Array): void {
    const reply = this.events.answer(setup, data);
    if (reply === 'stall') return this.stall();
    if (setup.direction === 'out' || setup.length === 0) {
      this.stage = { name: 'status', setup };
      return this.command(Csr.servicedRx | Csr.dataEnd);
    }
    this.command(Csr.servicedRx);
    this.send((this.stage = { name: 'sending', setup, data: reply.subarray(0, setup.length), moved: 0 }));
  }

  private send(stage: DataStage): void {
    const { setup, data, moved } = stage;
    const size = Math.min(data.length - moved, MAX_PACKET_0);
    this.regs.writeFifo(0, data, moved, (stage.moved += size));
    // A reply that is shorter than was asked for ends with a short packet, if need be an empty one.
    const isLast = size < MAX_PACKET_0 || stage.moved === setup.length;
    if (isLast) this.stage = { name: 'status', setup };
    this.command(Csr.txReady | (isLast ? Csr.dataEnd : 0));
  }

  private stall(): void {
    this.stage = IDLE;
    this.command(Csr.servicedRx | Csr.sendStall);
  }

  private command(bits: number): void {
    this.regs.select(0);
    this.regs.writeRaw(DEVICE_CSR0, bits);
  }
}
