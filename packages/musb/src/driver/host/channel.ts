import type { UsbFailure } from '@sdk/usb';
import type { CoreRegisters } from '../core-registers.js';
import type { Aim, Job } from './pipe.js';

/** `waiting` is a transaction that is still under way; `unready`, one that the device has refused for long. */
export type Progress = 'waiting' | 'unready' | 'done' | UsbFailure;

/** One of the core's FIFOs, and the transfers that take turns on it. */
export abstract class Channel {
  private jobs: Job[] = [];
  private running: Job | undefined;

  constructor(
    protected readonly regs: CoreRegisters,
    protected readonly aim: Aim,
    readonly number: number,
  ) {}

  /** Sets the endpoint up for a job, and starts its next transaction. */
  protected abstract begin(job: Job): void;
  /** Takes the result of the last transaction, and starts the next if there is one. */
  protected abstract advance(job: Job): Progress;
  /** Leaves the endpoint idle and its FIFO empty. */
  protected abstract end(job: Job): void;

  add(job: Job): void {
    this.jobs.push(job);
    this.runNext();
  }

  /** The core reports babble separately from the error on the endpoint that met it. */
  service(sawBabble = false): void {
    const job = this.running;
    if (!job) return;
    this.regs.select(this.number);
    const progress = this.advance(job);
    if (progress === 'waiting') return;

    this.running = undefined;
    this.end(job);
    if (progress === 'unready') {
      const isSamePipe = ({ pipe }: Job) => pipe === job.pipe;
      this.jobs = [...this.jobs.filter((each) => !isSamePipe(each)), ...this.jobs.filter(isSamePipe)];
    } else {
      this.jobs.shift();
      const failure = progress === 'no-response' && sawBabble ? 'babble' : progress;
      job.transfer.complete(failure === 'done' ? { transferred: job.moved } : { transferred: job.moved, failure });
    }
    this.runNext();
  }

  abort(shouldEnd: (job: Job) => boolean, failure: 'cancelled' | 'gone'): void {
    // A packet that has moved, but whose interrupt is still to come, counts.
    if (failure === 'cancelled' && this.running && shouldEnd(this.running)) this.service();
    const { running } = this;
    const ended = this.jobs.filter(shouldEnd);
    if (ended.length === 0) return;
    this.jobs = this.jobs.filter((job) => !ended.includes(job));
    if (running && ended.includes(running)) {
      this.running = undefined;
      this.regs.select(this.number);
      this.end(running);
    }
    for (const { transfer, moved } of ended) transfer.complete({ transferred: moved, failure });
    this.runNext();
  }

  private runNext(): void {
    const [job] = this.jobs;
    if (this.running || !job) return;
    this.running = job;
    this.regs.select(this.number);
    this.begin(job);
  }
}
