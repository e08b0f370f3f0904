import { decodeSetup } from '@sdk/usb';
import type { Refusal } from '@sdk/usb/model';
import { DeviceCsr0 as Csr, MAX_PACKET_0 } from '../registers.js';
import type { CoreState } from './core-state.js';
import type { Half } from './endpoint.js';

const NO_BYTES = new Uint8Array(0);

/** Endpoint 0 on the device side. The core follows the stages itself, from the SETUP packet and from DATAEND. */
export class DeviceControl {
  /** The direction of the data stage, `out` if there is none; undefined between transfers. */
  private direction: 'in' | 'out' | undefined;
  private readonly tx: Half;
  private readonly rx: Half;

  constructor(private readonly core: CoreState) {
    ({ tx: this.tx, rx: this.rx } = core.control);
  }

  get csr(): number {
    return this.tx.bits | (this.rx.fifo.count > 0 ? Csr.rxReady : 0) | (this.tx.fifo.count > 0 ? Csr.txReady : 0);
  }

  set csr(value: number) {
    const { tx, rx } = this;
    if (!(value & Csr.stalled)) tx.bits &= ~Csr.stalled;
    if (value & Csr.servicedSetupEnd) tx.bits &= ~Csr.setupEnd;
    if (value & (Csr.servicedRx | Csr.flush)) rx.fifo.clear();
    if (value & Csr.flush) tx.fifo.clear();
    if (value & Csr.txReady) tx.fifo.commit();
    tx.bits |= value & (Csr.dataEnd | Csr.sendStall);
  }

  reset(): void {
    this.direction = undefined;
  }

  setup(packet: Uint8Array): void {
    this.finish(this.direction ? Csr.setupEnd : 0);
    this.rx.fifo.push(packet);
    const { direction, length } = decodeSetup(packet);
    this.direction = length === 0 ? 'out' : direction;
  }

  in(): Uint8Array | Refusal {
    const { bits, fifo } = this.tx;
    if (bits & Csr.sendStall || !this.direction) return this.stall();
    if (this.direction === 'out') {
      if (!(bits & Csr.dataEnd)) return 'nak';
      this.finish(0);
      return NO_BYTES;
    }
    if (fifo.count === 0) return bits & Csr.dataEnd ? this.stall() : 'nak';
    const packet = fifo.peek();
    fifo.shift();
    // After the last packet, the interrupt waits for the status stage.
    if (!(bits & Csr.dataEnd)) this.core.raiseTx(0);
    return packet;
  }

  out(packet: Uint8Array): number | Refusal {
    const { bits, fifo } = this.tx;
    if (bits & Csr.sendStall || !this.direction || packet.length > MAX_PACKET_0) return this.stall();
    if (this.rx.fifo.count > 0) return 'nak';
    if (this.direction === 'in') {
      if (packet.length > 0) return this.stall();
      this.finish(bits & Csr.dataEnd && fifo.count === 0 ? 0 : Csr.setupEnd);
      return 0;
    }
    if (bits & Csr.dataEnd) return this.stall();
    this.rx.fifo.push(packet);
    this.core.raiseTx(0);
    return packet.length;
  }

  private stall(): 'stall' {
    this.finish(Csr.stalled);
    return 'stall';
  }

  private finish(flags: number): void {
    this.direction = undefined;
    this.tx.bits = (this.tx.bits & (Csr.stalled | Csr.setupEnd)) | flags;
    this.tx.fifo.clear();
    this.rx.fifo.clear();
    this.core.raiseTx(0);
  }
}
