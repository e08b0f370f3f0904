import { errnoNumber } from '@sdk/core';
import { UsbError, type Transfer } from '../host/transfer.js';
import { NO_BYTES } from '../protocol/bytes.js';
import { decodeSetup, UsbRequest } from '../protocol/requests.js';
import type { DeviceSummary, ExportedDevice } from './exported-device.js';
import { LONGEST_TRANSFER, ProtocolError, submitReply, unlinkReply } from './messages.js';
import type { Outcome, Submission } from './messages.js';

const MOST_PENDING = 1024;
const MOST_PENDING_BYTES = 8 * LONGEST_TRANSFER;
const PORT_RESET = 4;

interface Pending {
  readonly length: number;
  readonly transfers: readonly Transfer[];
}

/** One client's use of one device: turns its submissions into transfers, and their results into replies. */
export class Attachment {
  private readonly pending = new Map<number, Pending>();
  private pendingBytes = 0;

  constructor(
    readonly device: ExportedDevice,
    private readonly summary: DeviceSummary,
    private readonly send: (reply: Uint8Array) => void,
  ) {}

  submit(submission: Submission): void {
    const { sequence, length } = submission;
    if (this.pending.has(sequence)) throw new ProtocolError(`transfer ${sequence} is pending already`);
    if (this.pending.size >= MOST_PENDING || this.pendingBytes + length > MOST_PENDING_BYTES) {
      throw new ProtocolError('too much is pending at once');
    }
    if (this.servesItself(submission)) return this.send(submitReply(submission, []));

    const outcomes: Outcome[] = [];
    const transfers = this.partsOf(submission).map((part, index, parts): Transfer => ({
      ...part,
      complete: ({ transferred, failure }) => {
        if (this.pending.get(sequence)?.transfers !== transfers) return;
        const isShort = submission.refusesShort && transferred < part.buffer.length;
        const why = failure ?? (isShort ? 'short-packet' : undefined);
        const status = why ? errnoNumber(new UsbError(why, part.endpoint).errno) : 0;
        outcomes.push({ status, data: part.buffer.subarray(0, transferred) });
        if (index < parts.length - 1) return;
        this.forget(sequence);
        this.send(submitReply(submission, outcomes));
      },
    }));
    this.pending.set(sequence, { length, transfers });
    this.pendingBytes += length;
    for (const transfer of transfers) this.device.submit(transfer);
  }

  /** A transfer that is unlinked in time gets no reply of its own. */
  unlink(sequence: number, target: number): void {
    this.send(unlinkReply(sequence, this.cancel(target) ? errnoNumber('ECONNRESET') : 0));
  }

  /** Leaves the device as if it had been plugged in again. */
  close(): void {
    for (const sequence of [...this.pending.keys()]) this.cancel(sequence);
    this.device.reset();
  }

  /** The server sets the address, and a request to reset the hub's port means this device's. */
  private servesItself({ endpoint, setup }: Submission): boolean {
    if ((endpoint & 0xf) !== 0) return false;
    const { type, recipient, request, value } = decodeSetup(setup);
    if (type === 'standard') return recipient === 'device' && request === UsbRequest.setAddress;
    const resets = type === 'class' && recipient === 'other' && request === UsbRequest.setFeature;
    if (resets && value === PORT_RESET) this.device.reset();
    return resets && value === PORT_RESET;
  }

  private partsOf(submission: Submission): Omit<Transfer, 'complete'>[] {
    const { endpoint, length, packets } = submission;
    const isIn = (endpoint & 0x80) !== 0;
    const buffer = isIn ? new Uint8Array(length) : new Uint8Array(submission.data);
    if ((endpoint & 0xf) === 0) {
      const setup = decodeSetup(submission.setup);
      const agrees = setup.length <= length && (setup.length === 0 || isIn === (setup.direction === 'in'));
      if (!agrees || packets.length > 0) throw new ProtocolError('a control transfer contradicts its setup packet');
      return [{ endpoint: 0, setup, buffer: buffer.subarray(0, setup.length) }];
    }
    if (packets.length > 0) {
      return packets.map(({ offset, length }) => ({ endpoint, buffer: buffer.subarray(offset, offset + length) }));
    }

    const described = this.summary.configuration.interfaces.flatMap(({ endpoints }) => endpoints);
    const maxPacket = described.find(({ address }) => address === endpoint)?.maxPacket ?? Infinity;
    const needsEnd = submission.wantsZeroPacket && !isIn && length > 0 && length % maxPacket === 0;
    return [buffer, ...(needsEnd ? [NO_BYTES] : [])].map((each) => ({ endpoint, buffer: each }));
  }

  private cancel(sequence: number): boolean {
    const transfers = this.forget(sequence)?.transfers;
    for (const transfer of transfers ?? []) this.device.cancel(transfer);
    return transfers !== undefined;
  }

  private forget(sequence: number): Pending | undefined {
    const pending = this.pending.get(sequence);
    this.pending.delete(sequence);
    this.pendingBytes -= pending?.length ?? 0;
    return pending;
  }
}
