import type { DmaBuffer } from '@sdk/core';
import { encodeSetup, readsFromDevice, type Transfer, type TransferResult, type UsbFailure } from '@sdk/usb';
import { PAGE, Pid, Qtd, QTD_PAGES, TOKEN } from '../descriptors.js';
import type { Ehci } from './controller.js';

/** Room for the longer qTD that controllers with 64-bit addressing read. */
export const QTD_SLOT = 64;
/** What five pages hold wherever the data starts in the first. */
const MOST_PER_QTD = 4 * PAGE;
const SETUP_SIZE = 8;
const TRIES = 3;

/** Where a qTD is kept. */
export interface Slot {
  readonly memory: DmaBuffer;
  readonly offset: number;
}

export const addressOf = ({ memory, offset }: Slot): number => memory.address + offset;

interface Stage {
  readonly kind: 'setup' | 'data' | 'status';
  readonly pid: number;
  /** Into the chain's own memory. */
  readonly start: number;
  readonly length: number;
}

function failureOf(token: ReturnType<typeof TOKEN.decode>): UsbFailure {
  if (token.babble) return 'babble';
  if (token.bufferError) return 'host-error';
  return token.triesLeft === 0 ? 'no-response' : 'stall';
}

/** One transfer in DMA memory: its data, its setup packet and its qTDs. */
export class QtdChain {
  private readonly memory: DmaBuffer;
  private readonly qtds: readonly (Stage & { readonly slot: Slot })[];

  /** The controller is waiting on the inactive qTD at `first`, and will wait on the one at `after` in the end. */
  constructor(
    private readonly ehci: Ehci,
    readonly transfer: Transfer,
    maxPacket: number,
    first: Slot,
    private readonly after: Slot,
  ) {
    const { setup, buffer } = transfer;
    const isIn = readsFromDevice(transfer);
    const step = MOST_PER_QTD - (MOST_PER_QTD % maxPacket);
    const tables = Math.ceil((buffer.length + SETUP_SIZE) / QTD_SLOT) * QTD_SLOT;

    const stages: Stage[] = setup ? [{ kind: 'setup', pid: Pid.setup, start: buffer.length, length: SETUP_SIZE }] : [];
    for (let start = 0; start < buffer.length || stages.length === 0; start += step) {
      stages.push({ kind: 'data', pid: isIn ? Pid.in : Pid.out, start, length: Math.min(step, buffer.length - start) });
    }
    if (setup) stages.push({ kind: 'status', pid: isIn && buffer.length > 0 ? Pid.out : Pid.in, start: 0, length: 0 });

    const memory = (this.memory = ehci.allocate(tables + (stages.length - 1) * QTD_SLOT, QTD_SLOT));
    if (setup) memory.write(buffer.length, encodeSetup(setup));
    if (!isIn) memory.write(0, buffer);
    this.qtds = stages.map((stage, index) => ({
      ...stage,
      slot: index === 0 ? first : { memory, offset: tables + (index - 1) * QTD_SLOT },
    }));
  }

  /** Writes the qTDs from the last to the first, whose token sets the controller going. */
  start(): void {
    const { qtds, after } = this;
    after.memory.write32(after.offset + Qtd.token, 0);
    const status = qtds.find(({ kind }) => kind === 'status');
    let next = after;
    for (const { kind, pid, start, length, slot } of qtds.toReversed()) {
      const words = new DataView(new ArrayBuffer(Qtd.size));
      const data = this.memory.address + start;
      words.setUint32(Qtd.next, addressOf(next), true);
      // A short packet skips the rest of the data.
      words.setUint32(Qtd.alternate, addressOf(kind === 'data' && status ? status.slot : after), true);
      for (let page = 0; page < QTD_PAGES; page++) {
        words.setUint32(Qtd.pages + page * 4, page === 0 ? data : data - (data % PAGE) + page * PAGE, true);
      }
      slot.memory.write(slot.offset, new Uint8Array(words.buffer));
      // Only control endpoints use this toggle, and each of their full qTDs has an even number of packets.
      const flags = { toggle: Number(kind !== 'setup'), interrupt: Number(next === after) };
      const token = TOKEN.encode({ active: 1, pid, triesLeft: TRIES, remaining: length, ...flags });
      slot.memory.write32(slot.offset + Qtd.token, token);
      next = slot;
    }
  }

  /** How far the controller has come. `pending` stands for a transfer that has not ended. */
  progress(): { transferred: number; failure?: UsbFailure | 'pending' } {
    let transferred = 0;
    let isShort = false;
    for (const { kind, length, slot } of this.qtds) {
      if (kind === 'data' && isShort) continue;
      const token = TOKEN.decode(slot.memory.read32(slot.offset + Qtd.token));
      if (token.active) return { transferred, failure: 'pending' };
      if (kind === 'data') transferred += length - token.remaining;
      if (token.halted) return { transferred, failure: failureOf(token) };
      isShort = kind === 'data' && token.remaining > 0;
    }
    return { transferred };
  }

  /** What has moved of the data qTD at `address`, which the queue head's copy says has `remaining` bytes to go. */
  partOf(address: number, remaining: number): number {
    const qtd = this.qtds.find(({ kind, slot }) => kind === 'data' && addressOf(slot) === address);
    return qtd ? qtd.length - remaining : 0;
  }

  /** Hands over what was read, and frees the memory. */
  end({ transferred }: TransferResult): void {
    if (readsFromDevice(this.transfer)) this.transfer.buffer.set(this.memory.read(0, transferred));
    this.ehci.free(this.memory);
  }
}
