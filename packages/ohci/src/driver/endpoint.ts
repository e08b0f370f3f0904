import { DeviceError, type DmaBuffer } from '@sdk/core';
import type { Transfer, TransferResult } from '@sdk/usb';
import { Ed, ED_CONTROL, HALTED, targetOf, TOGGLE_CARRY } from '../descriptors.js';
import type { Ohci } from './controller.js';
import type { EdList } from './lists.js';
import { addressOf, TD_SLOT, TdChain, type Slot } from './td-chain.js';

type Settings = Partial<ReturnType<typeof ED_CONTROL.decode>>;

/**
 * An ED that stays on its list, with one transfer on it at a time. Its tail is an empty TD, which becomes the first of
 * the next transfer. Two slots take turns at being that one.
 */
export class Endpoint {
  private readonly ed: DmaBuffer;
  private tail: Slot;
  private spare: Slot;
  private running: TdChain | undefined;
  private readonly waiting: Transfer[] = [];

  constructor(
    private readonly ohci: Ohci,
    private readonly list: EdList,
    settings: Settings,
  ) {
    const memory = (this.ed = ohci.allocate(3 * TD_SLOT, TD_SLOT));
    this.tail = { memory, offset: TD_SLOT };
    this.spare = { memory, offset: 2 * TD_SLOT };
    this.change(settings);
    memory.write32(Ed.tail, addressOf(this.tail));
    this.rewind(0);
    list.add(memory);
    ohci.endpoints.add(this);
  }

  /** The controller never writes this word, and reads it anew at each visit. */
  change(settings: Settings): void {
    this.ed.write32(0, ED_CONTROL.encode(settings, this.ed.read32(0)));
  }

  submit(transfer: Transfer): void {
    this.ohci.checkRunning();
    if (this.running || this.waiting.length > 0) this.waiting.push(transfer);
    else this.start(transfer);
  }

  cancel(transfer: Transfer): void {
    const position = this.waiting.indexOf(transfer);
    if (position >= 0) {
      this.waiting.splice(position, 1);
      return transfer.complete({ transferred: 0, failure: 'cancelled' });
    }
    const chain = this.running;
    if (chain?.transfer !== transfer) return;
    this.change({ skip: 1 });
    this.ohci.waitForFrame();
    this.collect();
    if (this.running === chain) this.finish(chain, { ...chain.progress(), failure: 'cancelled' });
    this.change({ skip: 0 });
    this.ohci.kick(this.list);
  }

  resetToggle(): void {
    if (this.running) throw new DeviceError('EBUSY', 'the endpoint has a transfer pending');
    this.rewind(0);
  }

  /** Completes the running transfer, if the controller is done with it. */
  collect(): void {
    const chain = this.running;
    if (!chain) return;
    const head = this.ed.read32(Ed.head);
    if (!(head & HALTED) && targetOf(head) !== addressOf(this.tail)) return;
    const status = chain.skippedStatus;
    if (status === undefined) return this.finish(chain, chain.progress());
    this.ed.write32(Ed.head, status);
    this.ohci.kick(this.list);
  }

  /** Fails whatever is pending. The controller must have stopped, or have let go of the ED. */
  abandon(): void {
    const chain = this.running;
    this.running = undefined;
    chain?.end(0);
    for (const transfer of [chain?.transfer, ...this.waiting.splice(0)]) {
      transfer?.complete({ transferred: 0, failure: 'gone' });
    }
  }

  close(): void {
    this.ohci.endpoints.delete(this);
    this.change({ skip: 1 });
    this.ohci.unlink(this.list, this.ed);
    this.abandon();
    this.ohci.free(this.ed);
  }

  /** Empties an ED that is idle, halted or skipped, and ends its halt. */
  private rewind(carry: number): void {
    this.ed.write32(Ed.head, addressOf(this.tail) + carry);
  }

  private start(transfer: Transfer): void {
    const { maxPacket } = ED_CONTROL.decode(this.ed.read32(0));
    this.running = new TdChain(this.ohci, transfer, maxPacket, this.tail, this.spare);
    [this.tail, this.spare] = [this.spare, this.tail];
    this.ed.write32(Ed.tail, addressOf(this.tail));
    this.ohci.kick(this.list);
  }

  private finish(chain: TdChain, result: TransferResult): void {
    this.rewind(this.ed.read32(Ed.head) & TOGGLE_CARRY);
    this.running = undefined;
    chain.end(result.transferred);
    chain.transfer.complete(result);

    for (let next; !this.running && (next = this.waiting.shift());) {
      try {
        this.start(next);
      } catch (error) {
        if (!DeviceError.is(error)) throw error;
        next.complete({ transferred: 0, failure: 'host-error' });
      }
    }
  }
}
