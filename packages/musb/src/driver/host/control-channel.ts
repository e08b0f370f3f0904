import { encodeSetup, readsFromDevice } from '@sdk/usb';
import { HOST_CSR0, HostCsr0 as Csr, RXCOUNT, TXTYPE } from '../../registers.js';
import { Channel, type Progress } from './channel.js';
import type { Job } from './pipe.js';

/** Endpoint 0 of a host, which serves the control transfers of every device in turn. */
export class ControlChannel extends Channel {
  private stage: 'setup' | 'data' | 'status' = 'setup';
  private sending = 0;

  protected begin({ pipe, transfer }: Job): void {
    const { regs } = this;
    const packet = transfer.setup ? encodeSetup(transfer.setup) : new Uint8Array(0);
    regs.write(TXTYPE, { speed: this.aim(0, 'tx', pipe.target) });
    this.stage = 'setup';
    regs.writeFifo(0, packet, 0, packet.length);
    regs.writeRaw(HOST_CSR0, Csr.setup | Csr.txReady);
  }

  protected advance(job: Job): Progress {
    const { regs } = this;
    const csr = regs.readRaw(HOST_CSR0);
    if (csr & Csr.stalled) return 'stall';
    if (csr & Csr.error) return 'no-response';
    if (csr & (Csr.txReady | Csr.request)) return 'waiting';
    if (this.stage === 'status') return 'done';

    const { buffer } = job.transfer;
    const { maxPacket } = job.pipe.descriptor;
    const isIn = readsFromDevice(job.transfer) && buffer.length > 0;
    let isShort = false;
    if (this.stage === 'data') {
      const count = isIn ? regs.readRaw(RXCOUNT) : this.sending;
      if (job.moved + count > buffer.length) return 'babble';
      if (isIn) regs.readFifo(0, buffer, job.moved, job.moved + count);
      job.moved += count;
      isShort = count < maxPacket;
    }

    this.stage = isShort || job.moved === buffer.length ? 'status' : 'data';
    if (this.stage === 'status') {
      regs.writeRaw(HOST_CSR0, Csr.status | (isIn ? Csr.txReady : Csr.request));
    } else if (isIn) {
      regs.writeRaw(HOST_CSR0, Csr.request);
    } else {
      this.sending = Math.min(maxPacket, buffer.length - job.moved);
      regs.writeFifo(0, buffer, job.moved, job.moved + this.sending);
      regs.writeRaw(HOST_CSR0, Csr.txReady);
    }
    return 'waiting';
  }

  protected end(): void {
    const { regs } = this;
    if (regs.readRaw(HOST_CSR0) & Csr.txReady) regs.writeRaw(HOST_CSR0, Csr.flush);
    regs.writeRaw(HOST_CSR0, 0);
  }
}
