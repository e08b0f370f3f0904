import { halvesOf } from '../registers/structure.js';
import { Completion, TrbType } from '../registers/trb.js';
import type { Engine } from './engine.js';
import { fetchTrb, type Cursor, type FetchedTrb } from './ring-reader.js';
import type { SlotCommands } from './slot-commands.js';

const COMMAND_NS = 2000;

interface Started {
  readonly fetched: FetchedTrb;
  readonly slot: number;
  readonly attempt: () => number | undefined;
}

/** The consumer's side of the command ring. */
export class CommandRingModel {
  /** CRCR's Command Ring Running. */
  isRunning = false;
  dequeue: Cursor = { address: 0, cycle: 0 };
  private started: Started | undefined;
  private isScheduled = false;

  constructor(
    private readonly engine: Engine,
    private readonly commands: SlotCommands,
  ) {}

  ring(): void {
    this.isRunning = true;
    this.schedule();
  }

  wake(): void {
    if (this.started) this.schedule();
  }

  /** A command that waits for a device is aborted, whether the driver asked for a stop or an abort. */
  stop(): void {
    this.engine.later(COMMAND_NS, () => {
      if (!this.isRunning) return;
      if (this.started) this.complete(this.started, Completion.commandAborted);
      this.isRunning = false;
      const event = { type: TrbType.commandCompletion, code: Completion.commandRingStopped };
      this.engine.post({ ...event, ...halvesOf(this.dequeue.address) });
    });
  }

  private schedule(): void {
    if (this.isScheduled) return;
    this.isScheduled = true;
    this.engine.later(COMMAND_NS, () => {
      this.isScheduled = false;
      const started = this.isRunning ? (this.started ??= this.startNext()) : undefined;
      const code = started?.attempt();
      if (!started || code === undefined) return;
      this.complete(started, code);
      this.schedule();
    });
  }

  private startNext(): Started | undefined {
    const fetched = fetchTrb(this.engine.dma, this.dequeue);
    if (!fetched) return undefined;
    const { outcome, slot } = this.commands.execute(fetched.trb);
    return { fetched, slot, attempt: typeof outcome === 'number' ? () => outcome : outcome };
  }

  private complete({ fetched, slot }: Started, code: number): void {
    this.started = undefined;
    this.dequeue = fetched.next;
    this.engine.post({ type: TrbType.commandCompletion, ...halvesOf(fetched.address), code, slot });
  }
}
