import { decodeSetup, type SetupPacket } from '@sdk/usb';
import type { Refusal } from '@sdk/usb/model';
import { SETUP_PENDING, Stage, TrbType } from '../../registers.js';
import type { Endpoint } from './endpoint.js';

const STATUS_TYPES: readonly number[] = [TrbType.status2, TrbType.status3];

/** Physical endpoints 0 and 1, which take a control transfer through its stages together. */
export class ControlPipe {
  /** The request that the driver has been given, until its status stage is over. */
  private request: SetupPacket | undefined;
  /** A SETUP is never refused, so it waits here for a TRB. */
  private waiting: Uint8Array | undefined;

  constructor(
    private readonly out: Endpoint,
    private readonly into: Endpoint,
    private readonly onStatusDone: () => void,
  ) {}

  reset(): void {
    this.request = this.waiting = undefined;
  }

  setup(packet: Uint8Array): void {
    this.waiting = packet.slice();
    this.advance();
  }

  /** A stall ends the request, in both directions, and lasts until the next SETUP. */
  stall(): void {
    this.out.isStalled = true;
    this.into.end();
    this.request = undefined;
  }

  /** Delivers the SETUP that waits, or else hurries the driver through what is left of the request before it. */
  advance(): void {
    const { waiting, out, into } = this;
    if (!waiting) return;
    for (const endpoint of [out, into]) {
      const trbs = endpoint.descriptor();
      const type = trbs[0]?.type;
      if (type === TrbType.setup) return this.deliver(waiting);
      if (type === undefined) continue;
      endpoint.finish(trbs, { status: SETUP_PENDING });
      if (STATUS_TYPES.includes(type)) this.request = undefined;
      else if (this.request) this.statusEndpoint(this.request).forgetNotReady();
    }
    if (this.request) this.statusEndpoint(this.request).notReady(Stage.status);
  }

  /** One transaction of the data or status stage. `move` does the part of a data TRB. */
  transact<T>(endpoint: Endpoint, empty: T, move: (trbs: ReturnType<Endpoint['descriptor']>) => T): T | Refusal {
    const { request } = this;
    if (this.waiting) return 'nak';
    if (this.out.isStalled) return 'stall';
    if (!request) return 'nak';
    const trbs = endpoint.descriptor();
    const type = trbs[0]?.type ?? 0;
    if (endpoint !== this.statusEndpoint(request)) {
      return type === TrbType.data ? move(trbs) : endpoint.notReady(Stage.data);
    }

    // A host may go on to the status stage before it has taken all of the data.
    const other = endpoint === this.out ? this.into : this.out;
    const unfinished = other.descriptor();
    if (unfinished[0]?.type === TrbType.data) other.finish(unfinished, { isShort: true });
    if (!STATUS_TYPES.includes(type)) return endpoint.notReady(Stage.status);
    this.request = undefined;
    endpoint.finish(trbs);
    this.onStatusDone();
    return empty;
  }

  private deliver(packet: Uint8Array): void {
    const { out, into } = this;
    this.waiting = undefined;
    this.request = decodeSetup(packet);
    out.isStalled = false;
    into.forgetNotReady();
    out.receive(out.descriptor(), packet);
  }

  private statusEndpoint({ direction, length }: SetupPacket): Endpoint {
    return direction === 'in' && length > 0 ? this.out : this.into;
  }
}
