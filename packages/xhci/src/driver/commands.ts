import { DeviceError, type Errno } from '@sdk/core';
import { CRCR, CRCR_HIGH } from '../registers/operational.js';
import { addressOf } from '../registers/structure.js';
import { Completion, TrbType, type Trb } from '../registers/trb.js';
import type { Xhci } from './controller.js';
import { ProducerRing } from './rings.js';

export const COMMAND_TIMEOUT_US = 5e6;

const ERRNOS: Readonly<Record<number, Errno>> = {
  [Completion.transactionError]: 'EPROTO',
  [Completion.resourceError]: 'ENOMEM',
  [Completion.bandwidthError]: 'ENOSPC',
  [Completion.noSlots]: 'ENOSPC',
  [Completion.commandAborted]: 'ETIMEDOUT',
};

/** The TRB type of a command. */
export type CommandName = keyof typeof TrbType;

/** 'addressDevice' as 'address device'. */
const spelt = (name: string) => name.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);

export function commandFailure(name: CommandName, code: number): DeviceError {
  const known = Object.entries(Completion).find(([, value]) => value === code)?.[0];
  const message = `the ${spelt(name)} command ended with ${known ? spelt(known) : `completion code ${code}`}`;
  return new DeviceError(ERRNOS[code] ?? 'EINVAL', message);
}

/** The command ring. The controller runs one command at a time, so no more than that are put on it. */
export class Commands {
  private readonly ring: ProducerRing;
  private readonly queue: { readonly trb: Partial<Trb>; readonly done: (event: Trb) => void }[] = [];
  /** The address of the queue's first command, once it is on the ring. */
  private issued: number | undefined;
  private isAborting = false;

  constructor(private readonly xhci: Xhci) {
    this.ring = new ProducerRing(xhci.pool);
  }

  /** Tells the controller where the ring is. It ignores that while the ring runs, but not `abort`. */
  program({ abort = 0 } = {}): void {
    const { operational } = this.xhci.capabilities;
    const { low, high } = this.ring.enqueuePointer;
    operational.writeRaw(CRCR, CRCR.encode({ abort }, low));
    operational.write(CRCR_HIGH, { high });
  }

  /** `done` runs in the interrupt handler, and never if the controller stops first. */
  send(name: CommandName, fields: Partial<Trb>, done: (event: Trb) => void): void {
    this.queue.push({ trb: { ...fields, type: TrbType[name] }, done });
    this.issueNext();
  }

  /** Waits for a command, and throws unless it ends in success or in the code `tolerated`. */
  run(name: CommandName, fields: Partial<Trb>, tolerated?: number): Trb {
    const { xhci } = this;
    const what = `the ${spelt(name)} command`;
    let result: Trb | undefined;
    xhci.checkAlive();
    this.send(name, fields, (event) => (result = event));
    const event = xhci.await(
      () => result,
      what,
      () => this.abort(),
    );
    if (event.code !== Completion.success && event.code !== tolerated) throw commandFailure(name, event.code);
    return event;
  }

  onCompletion(event: Trb): void {
    if (event.code === Completion.commandRingStopped) {
      this.isAborting = false;
      if (this.issued !== undefined) this.xhci.ringDoorbell(0, 0);
    } else if (addressOf(event, 16) === this.issued) {
      this.issued = undefined;
      this.queue.shift()?.done(event);
    }
    this.issueNext();
  }

  /** A device that never answers SET_ADDRESS holds up the ring until this. */
  private abort(): void {
    this.isAborting = true;
    this.program({ abort: 1 });
  }

  private issueNext(): void {
    const [next] = this.queue;
    if (!next || this.issued !== undefined || this.isAborting || !this.xhci.isAlive) return;
    [this.issued] = this.ring.push([next.trb]);
    this.xhci.ringDoorbell(0, 0);
  }
}
