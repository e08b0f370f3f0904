import type { DeviceEndpoint } from '../functions/function.js';
import { concatBytes, NO_BYTES } from '../protocol/bytes.js';
import type { Refusal, Token } from './peripheral.js';

/** Cuts a function's requests into packets, as a device controller does. */
export class QueuedEndpoint implements DeviceEndpoint {
  halted = false;
  private wedged = false;
  private readonly sends: { rest: Uint8Array; readonly done: (() => void) | undefined }[] = [];
  private readonly receives: { room: number; readonly parts: Uint8Array[]; done(data: Uint8Array): void }[] = [];

  constructor(
    private readonly maxPacket: number,
    private readonly wake: () => void,
    /** Such an endpoint has no handshake: it sends nothing when it has nothing, and drops what nobody waits for. */
    private readonly isIsochronous = false,
  ) {}

  send(data: Uint8Array, done?: () => void): void {
    this.sends.push({ rest: data, done });
    this.wake();
  }

  receive(length: number, done: (data: Uint8Array) => void): void {
    this.receives.push({ room: length, parts: [], done });
    this.wake();
  }

  halt({ wedge = false } = {}): void {
    this.halted = !this.isIsochronous;
    this.wedged ||= wedge;
    this.wake();
  }

  flush(): void {
    this.sends.length = this.receives.length = 0;
    this.wedged = false;
  }

  clearHalt(): void {
    this.halted = this.wedged;
  }

  close(): void {
    this.flush();
    this.wake();
  }

  in(token: Token, length: number): Uint8Array | Refusal | 'babble' {
    const { maxPacket } = this;
    const request = this.sends[0];
    if (this.halted) return 'stall';
    if (!request) return this.isIsochronous ? NO_BYTES : 'nak';

    const { rest } = request;
    const firstPacket = Math.min(rest.length, maxPacket);
    if (firstPacket > Math.min(length, token.maxPacket)) return 'babble';
    const longestRun = rest.length <= length ? rest.length : length - (length % maxPacket);
    // A host that expects longer packets takes the first one for a short one, and asks for no more.
    const size = token.maxPacket === maxPacket ? longestRun : firstPacket;
    request.rest = rest.subarray(size);
    if (size === rest.length) this.sends.shift()?.done?.();
    return rest.subarray(0, size);
  }

  out(token: Token, data: Uint8Array): number | Refusal {
    const { maxPacket } = this;
    const request = this.receives[0];
    const firstPacket = Math.min(data.length, token.maxPacket);
    if (firstPacket > maxPacket) return 'silence';
    if (this.halted) return 'stall';
    if (!request) return this.isIsochronous ? data.length : 'nak';

    const room = Math.max(1, Math.ceil(request.room / maxPacket)) * maxPacket;
    const size = token.maxPacket === maxPacket ? Math.min(data.length, room) : firstPacket;
    request.parts.push(data.subarray(0, size));
    request.room -= size;
    if (this.isIsochronous || request.room <= 0 || size === 0 || size % maxPacket !== 0) {
      this.receives.shift();
      request.done(concatBytes(request.parts));
    }
    return size;
  }
}
