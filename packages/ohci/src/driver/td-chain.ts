import type { DmaBuffer } from '@sdk/core';
import { encodeSetup, readsFromDevice, type Transfer, type UsbFailure } from '@sdk/usb';
import { Condition, DESCRIPTOR_SIZE, NO_INTERRUPT, PAGE, Pid, Td, TD_CONTROL } from '../descriptors.js';
import type { Ohci } from './controller.js';

const SETUP_SIZE = 8;
/** QEMU's controller reads this much of any TD. */
export const TD_SLOT = 2 * DESCRIPTOR_SIZE;

/** Where a TD is kept. */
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

function failureOf(condition: number): UsbFailure | undefined {
  if (condition === Condition.ok || condition === Condition.underrun) return undefined;
  if (condition === Condition.stall) return 'stall';
  if (condition === Condition.overrun) return 'babble';
  return condition < Condition.overrun ? 'no-response' : 'host-error';
}

/** One transfer in DMA memory: its data, its setup packet and its TDs. */
export class TdChain {
  private readonly memory: DmaBuffer;
  private readonly tds: readonly (Stage & { readonly slot: Slot })[];

  /** Fills in the TDs, starting with the empty one at the ED's tail. The last leads to `after`. */
  constructor(
    private readonly ohci: Ohci,
    readonly transfer: Transfer,
    maxPacket: number,
    first: Slot,
    after: Slot,
  ) {
    const { setup, buffer } = transfer;
    const isIn = readsFromDevice(transfer);
    // A TD spans two pages, which hold this much wherever the data starts.
    const step = PAGE - (PAGE % maxPacket);
    const tables = Math.ceil((buffer.length + SETUP_SIZE) / TD_SLOT) * TD_SLOT;

    const stages: Stage[] = setup ? [{ kind: 'setup', pid: Pid.setup, start: buffer.length, length: SETUP_SIZE }] : [];
    for (let start = 0; start < buffer.length || stages.length === 0; start += step) {
      stages.push({ kind: 'data', pid: isIn ? Pid.in : Pid.out, start, length: Math.min(step, buffer.length - start) });
    }
    if (setup) stages.push({ kind: 'status', pid: isIn && buffer.length > 0 ? Pid.out : Pid.in, start: 0, length: 0 });

    const memory = (this.memory = ohci.allocate(tables + (stages.length - 1) * TD_SLOT, TD_SLOT));
    if (setup) memory.write(buffer.length, encodeSetup(setup));
    if (!isIn) memory.write(0, buffer);
    this.tds = stages.map((stage, index) => ({
      ...stage,
      slot: index === 0 ? first : { memory, offset: tables + (index - 1) * TD_SLOT },
    }));
    this.writeTds(after);
  }

  /** The status stage of a control transfer whose data ended early, with the ED halted before it. */
  get skippedStatus(): number | undefined {
    const last = this.tds.at(-1);
    const conditions = this.tds.map(({ slot }) => conditionOf(slot));
    const isSkipped = conditions.includes(Condition.underrun) && conditions.at(-1) === Condition.notAccessed;
    return last?.kind === 'status' && isSkipped ? addressOf(last.slot) : undefined;
  }

  /** What has moved so far, and the error that stopped it, if any. */
  progress(): { transferred: number; failure?: UsbFailure } {
    let transferred = 0;
    for (const { kind, start, length, slot } of this.tds) {
      const current = slot.memory.read32(slot.offset + Td.current);
      if (kind === 'data') transferred += current === 0 ? length : current - this.memory.address - start;
      const condition = conditionOf(slot);
      const failure = condition === Condition.notAccessed ? undefined : failureOf(condition);
      if (failure) return { transferred, failure };
    }
    return { transferred };
  }

  /** Hands over what was read, and frees the memory. */
  end(transferred: number): void {
    if (readsFromDevice(this.transfer)) this.transfer.buffer.set(this.memory.read(0, transferred));
    this.ohci.free(this.memory);
  }

  private writeTds(after: Slot): void {
    this.tds.forEach(({ kind, pid, start, length, slot }, index) => {
      const next = this.tds[index + 1];
      const data = length === 0 ? 0 : this.memory.address + start;
      const control = TD_CONTROL.encode({
        // A short packet in an earlier TD must halt the ED, or the next would take what belongs to another transfer.
        rounding: Number(kind === 'data' && next?.kind !== 'data'),
        pid,
        delay: next ? NO_INTERRUPT : 0,
        // Each full TD of a control transfer has an even number of packets.
        hasToggle: Number(this.transfer.setup !== undefined),
        toggle: Number(this.transfer.setup !== undefined && kind !== 'setup'),
        condition: Condition.notAccessed,
      });
      const words = [control, data, addressOf(next?.slot ?? after), data && data + length - 1];
      const bytes = new DataView(new ArrayBuffer(DESCRIPTOR_SIZE));
      words.forEach((word, at) => bytes.setUint32(at * 4, word, true));
      slot.memory.write(slot.offset, new Uint8Array(bytes.buffer));
    });
  }
}

const conditionOf = ({ memory, offset }: Slot) => TD_CONTROL.decode(memory.read32(offset)).condition;
