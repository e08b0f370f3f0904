import { readsFromDevice } from '@sdk/usb';
import { Rx, RXCOUNT, RXCSR, RXINTERVAL, RXMAXP, RXTYPE, TYPE_CODES } from '../../registers.js';
import { Tx, TXCSR, TXINTERVAL, TXMAXP, TXTYPE } from '../../registers.js';
import type { CoreRegisters } from '../core-registers.js';
import type { MusbFifo } from '../glue.js';
import { Channel, type Progress } from './channel.js';
import type { Aim, Job } from './pipe.js';

/** 8 ms at either speed. A bulk pipe that is refused for that long lets the others have the endpoint. */
const NAK_LIMITS = { high: 7, other: 4 };
const LONGEST_INTERVAL_CODE = 16;

/** A FIFO of a host, for bulk, interrupt or isochronous transfers. */
export class DataChannel extends Channel {
  private sending = 0;

  constructor(
    regs: CoreRegisters,
    aim: Aim,
    readonly fifo: MusbFifo,
  ) {
    super(regs, aim, fifo.endpoint);
  }

  protected begin(job: Job): void {
    const { regs } = this;
    const { target, descriptor, toggle } = job.pipe;
    const { address, type, maxPacket } = descriptor;
    const isIn = readsFromDevice(job.transfer);
    const isHigh = target.speed === 'high';
    const longest = isHigh || type === 'isochronous' ? LONGEST_INTERVAL_CODE : 0xff;
    const period = Math.max(1, Math.min(descriptor.interval, longest));

    const speed = this.aim(this.number, isIn ? 'rx' : 'tx', target);
    regs.write(isIn ? RXTYPE : TXTYPE, { speed, type: TYPE_CODES.indexOf(type), endpoint: address & 0xf });
    regs.writeRaw(isIn ? RXMAXP : TXMAXP, maxPacket);
    regs.writeRaw(isIn ? RXINTERVAL : TXINTERVAL, type === 'bulk' ? NAK_LIMITS[isHigh ? 'high' : 'other'] : period);
    if (isIn) {
      if (this.fifo.direction === 'shared') regs.writeRaw(TXCSR, 0);
      regs.writeRaw(RXCSR, toggle ? Rx.writeToggle | Rx.toggle : Rx.clearToggle);
      regs.writeRaw(RXCSR, Rx.request);
    } else {
      regs.writeRaw(TXCSR, Tx.isTx | (toggle ? Tx.writeToggle | Tx.toggle : Tx.clearToggle));
      this.send(job);
    }
  }

  protected advance(job: Job): Progress {
    return readsFromDevice(job.transfer) ? this.advanceIn(job) : this.advanceOut(job);
  }

  protected end({ pipe, transfer }: Job): void {
    const { regs } = this;
    if (readsFromDevice(transfer)) {
      const csr = regs.readRaw(RXCSR);
      pipe.toggle = (csr & Rx.toggle) !== 0;
      regs.writeRaw(RXCSR, csr & Rx.ready ? Rx.flush : 0);
    } else {
      const csr = regs.readRaw(TXCSR);
      pipe.toggle = (csr & Tx.toggle) !== 0;
      regs.writeRaw(TXCSR, Tx.isTx | (csr & Tx.notEmpty ? Tx.flush : 0));
    }
  }

  private advanceIn(job: Job): Progress {
    const { regs } = this;
    const csr = regs.readRaw(RXCSR);
    if (csr & Rx.stalled) return 'stall';
    if (csr & Rx.error) return 'no-response';
    if (!(csr & Rx.ready)) return csr & Rx.nakTimeout ? 'unready' : 'waiting';

    const { buffer } = job.transfer;
    const count = regs.readRaw(RXCOUNT);
    if (job.moved + count > buffer.length) return 'babble';
    regs.readFifo(this.number, buffer, job.moved, (job.moved += count));
    const isDone = job.moved === buffer.length || count < job.pipe.descriptor.maxPacket;
    regs.writeRaw(RXCSR, isDone ? 0 : Rx.request);
    return isDone ? 'done' : 'waiting';
  }

  private advanceOut(job: Job): Progress {
    const csr = this.regs.readRaw(TXCSR);
    if (csr & Tx.stalled) return 'stall';
    if (csr & Tx.error) return 'no-response';
    if (csr & Tx.nakTimeout) return 'unready';
    if (csr & (Tx.ready | Tx.notEmpty)) return 'waiting';
    job.moved += this.sending;
    if (job.moved === job.transfer.buffer.length) return 'done';
    this.send(job);
    return 'waiting';
  }

  /** One packet at a time, even with two buffers, so that a stall leaves no doubt about what was sent. */
  private send({ pipe, transfer: { buffer }, moved }: Job): void {
    this.sending = Math.min(pipe.descriptor.maxPacket, buffer.length - moved);
    this.regs.writeFifo(this.number, buffer, moved, moved + this.sending);
    this.regs.writeRaw(TXCSR, Tx.isTx | Tx.ready);
  }
}
