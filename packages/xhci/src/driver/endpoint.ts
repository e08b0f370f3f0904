import { DeviceError, type DmaBuffer } from '@sdk/core';
import { readsFromDevice, type Transfer, type UsbFailure } from '@sdk/usb';
import type { EndpointContext } from '../registers/contexts.js';
import { addressOf } from '../registers/structure.js';
import { Completion, type Trb } from '../registers/trb.js';
import { commandFailure } from './commands.js';
import type { Xhci } from './controller.js';
import { ProducerRing } from './rings.js';
import { planTransfer, type PlannedTrb } from './transfer-trbs.js';

/** Well within one turn of the ring, so that a late event for one transfer cannot be taken for the next one's. */
const LONGEST_TRANSFER = 4 << 20;
const LEAST_BUFFER = 512;

const FAILURES: Readonly<Record<number, UsbFailure>> = {
  [Completion.stall]: 'stall',
  [Completion.babble]: 'babble',
  [Completion.transactionError]: 'no-response',
  [Completion.splitError]: 'no-response',
};

interface Active {
  readonly transfer: Transfer;
  readonly memory: DmaBuffer;
  readonly plan: readonly PlannedTrb[];
  readonly addresses: readonly number[];
  transferred: number;
  isShort: boolean;
  /** The endpoint has halted on it, and is being restarted. */
  hasFailed: boolean;
}

/** One transfer ring. It holds one transfer at a time, so every recovery ends at the enqueue pointer. */
export class Endpoint {
  /** Whether the data toggle may have moved since the controller last reset it. */
  hasRun = false;
  private readonly ring: ProducerRing;
  private readonly waiting: Transfer[] = [];
  private active: Active | undefined;
  private isPaused = false;
  /** What data passes through. It fits every waiting transfer, so that starting one cannot fail. */
  private memory: DmaBuffer | undefined;

  constructor(
    private readonly xhci: Xhci,
    private readonly target: { readonly slot: number; readonly endpoint: number },
    public settings: Partial<EndpointContext> & { readonly maxPacket: number },
  ) {
    this.ring = new ProducerRing(xhci.pool);
  }

  get isIdle(): boolean {
    return !this.active;
  }

  /** For an input context, while it is idle. */
  get context(): Partial<EndpointContext> {
    return { ...this.settings, ...this.ring.enqueuePointer };
  }

  submit(transfer: Transfer): void {
    const { length } = transfer.buffer;
    if (length > LONGEST_TRANSFER)
      throw new DeviceError('EMSGSIZE', `a transfer has at most ${LONGEST_TRANSFER} bytes`);
    const old = this.memory;
    if (!old || old.size < length) {
      this.memory = this.xhci.pool.allocate(2 ** Math.ceil(Math.log2(Math.max(length, LEAST_BUFFER))));
      if (old !== this.active?.memory) this.xhci.pool.free(old);
    }
    this.waiting.push(transfer);
    this.startNext();
  }

  cancel(transfer: Transfer): void {
    const { active, xhci } = this;
    if (active?.transfer !== transfer) {
      const position = this.waiting.indexOf(transfer);
      if (position >= 0) this.waiting.splice(position, 1)[0]?.complete({ transferred: 0, failure: 'cancelled' });
      return;
    }
    this.isPaused = true;
    xhci.orDie(() => {
      if (!active.hasFailed) this.stop();
      if (active.hasFailed) xhci.await(() => this.active !== active, 'an endpoint to be reset');
      if (this.active !== active) return;
      xhci.commands.run('setDequeue', { ...this.target, ...this.ring.enqueuePointer });
      this.finish(active, 'cancelled');
    });
    this.isPaused = false;
    this.startNext();
  }

  /** It may have stopped or halted already, which the controller calls a context state error. */
  stop(): void {
    this.xhci.commands.run('stopEndpoint', this.target, Completion.contextStateError);
  }

  /** Completes everything as gone. The controller must have let go of the ring, or be about to. */
  abandon(): void {
    this.isPaused = true;
    if (this.active) this.finish(this.active, 'gone');
    for (const transfer of this.waiting.splice(0)) transfer.complete({ transferred: 0, failure: 'gone' });
  }

  /** Starts nothing more, and waits until the controller has let go of the ring. */
  quiesce(): void {
    const { active } = this;
    this.isPaused = true;
    if (active && !active.hasFailed) this.stop();
    if (active?.hasFailed) this.xhci.await(() => this.active !== active, 'an endpoint to be reset');
  }

  free(): void {
    this.abandon();
    this.xhci.pool.free(this.ring.memory);
    this.xhci.pool.free(this.memory);
  }

  onEvent(event: Trb): void {
    const { active } = this;
    const position = active?.addresses.indexOf(addressOf(event, 16)) ?? -1;
    const planned = active?.plan[position];
    // After a short packet, some controllers report the transfer's last TRB as well.
    if (!active || !planned || active.hasFailed) return;

    const { code, residue } = event;
    const lengthIsValid = code !== Completion.stoppedLengthInvalid && code !== Completion.stoppedShortPacket;
    if (!active.isShort)
      active.transferred = lengthIsValid ? Math.max(planned.start, planned.end - residue) : planned.start;
    active.isShort ||= code === Completion.shortPacket;

    if (code === Completion.success || code === Completion.shortPacket) {
      const isOver = position === active.plan.length - 1 || (active.isShort && !active.transfer.setup);
      if (isOver) this.finish(active);
    } else if (code !== Completion.stopped && lengthIsValid) {
      this.recover(active, FAILURES[code] ?? 'host-error');
    }
  }

  private startNext(): void {
    const { memory } = this;
    if (this.active || this.isPaused || !memory || !this.xhci.isAlive) return;
    const transfer = this.waiting.shift();
    if (!transfer) return;
    if (!readsFromDevice(transfer) && transfer.buffer.length > 0) memory.write(0, transfer.buffer);
    const plan = planTransfer(transfer, memory.address, this.settings.maxPacket);
    const addresses = this.ring.push(plan.map(({ trb }) => trb));
    this.active = { transfer, memory, plan, addresses, transferred: 0, isShort: false, hasFailed: false };
    this.hasRun = true;
    this.xhci.ringDoorbell(this.target.slot, this.target.endpoint);
  }

  /** Restarts a halted endpoint past the failed transfer, and only then completes that. */
  private recover(active: Active, failure: UsbFailure): void {
    const { xhci, target } = this;
    active.hasFailed = true;
    // After a TRB error there is no halt to reset, so only the second command has to succeed.
    xhci.commands.send('resetEndpoint', target, (reset) => {
      this.hasRun = reset.code !== Completion.success;
      xhci.commands.send('setDequeue', { ...target, ...this.ring.enqueuePointer }, ({ code }) => {
        if (code !== Completion.success) xhci.die(commandFailure('setDequeue', code));
        else if (this.active === active) this.finish(active, failure);
      });
    });
  }

  private finish({ transfer, memory, transferred }: Active, failure?: UsbFailure): void {
    if (readsFromDevice(transfer) && transferred > 0) transfer.buffer.set(memory.read(0, transferred));
    if (memory !== this.memory) this.xhci.pool.free(memory);
    this.active = undefined;
    this.startNext();
    transfer.complete({ transferred, failure });
  }
}
