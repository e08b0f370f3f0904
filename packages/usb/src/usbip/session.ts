import { concatBytes } from '../protocol/bytes.js';
import { Attachment } from './attachment.js';
import type { DeviceSummary, ExportedDevice } from './exported-device.js';
import { importReply, ImportStatus, listReply, parseCommand, parseOperation, type Message } from './messages.js';

/** A device on offer. */
export interface Offer {
  readonly busId: string;
  readonly device: ExportedDevice;
  isImported: boolean;
}

/** The byte stream under a USB/IP session. */
export interface Transport {
  send(bytes: Uint8Array): void;
  /** Closes the connection once what was sent has gone. */
  end(): void;
}

/** The server's side of one USB/IP connection, whatever carries it. */
export class Session {
  private chunks: Uint8Array[] = [];
  private buffered = 0;
  private needed = 0;
  private imported: { readonly offer: Offer; readonly attachment: Attachment } | undefined;
  private isOver = false;

  constructor(
    private readonly offers: readonly Offer[],
    private readonly transport: Transport,
  ) {}

  get device(): ExportedDevice | undefined {
    return this.imported?.offer.device;
  }

  /** Throws a ProtocolError, after which the session is fit only to be closed. */
  receive(chunk: Uint8Array): void {
    if (this.isOver) return;
    this.chunks.push(chunk);
    this.buffered += chunk.length;
    if (this.buffered < this.needed) return;

    let bytes = concatBytes(this.chunks);
    while (!this.isOver) {
      const { size, message } = this.imported ? parseCommand(bytes) : parseOperation(bytes);
      this.needed = size;
      if (!message) break;
      bytes = bytes.subarray(size);
      this.handle(message);
    }
    this.chunks = bytes.length > 0 ? [bytes] : [];
    this.buffered = bytes.length;
  }

  /** Gives the device back, reset, for the next client. */
  close(): void {
    const { imported } = this;
    this.isOver = true;
    this.imported = undefined;
    if (!imported) return;
    imported.offer.isImported = false;
    imported.attachment.close();
  }

  private handle(message: Message): void {
    if (message.kind === 'submit') return this.imported?.attachment.submit(message);
    if (message.kind === 'unlink') return this.imported?.attachment.unlink(message.sequence, message.target);
    if (message.kind === 'import') return this.import(message.busId);
    // As on Linux, a device that is in use is not listed.
    const listings = this.offers.flatMap(({ busId, device, isImported }) => {
      const summary = isImported ? undefined : device.reset();
      return summary ? [{ ...summary, busId }] : [];
    });
    this.finish(listReply(listings));
  }

  private import(busId: string): void {
    const offer = this.offers.find((each) => each.busId === busId);
    if (offer?.isImported) return this.finish(importReply(ImportStatus.busy));
    const summary: DeviceSummary | undefined = offer?.device.reset();
    if (!offer || !summary) return this.finish(importReply(ImportStatus.noDevice));
    offer.isImported = true;
    this.imported = { offer, attachment: new Attachment(offer.device, summary, (reply) => this.transport.send(reply)) };
    this.transport.send(importReply({ ...summary, busId }));
  }

  private finish(reply: Uint8Array): void {
    this.isOver = true;
    this.transport.send(reply);
    this.transport.end();
  }
}
