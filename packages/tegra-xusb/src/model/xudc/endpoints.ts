import type { DmaPort, RegisterBank } from '@sdk/sim';
import type { Refusal, Token } from '@sdk/usb/model';
import { addressOf } from '@sdk/xhci';
import { Completion, CONTEXT, CONTEXTS_HIGH, CONTEXTS_LOW, DOORBELL, ENDPOINT_CHANGE } from '../../registers/xudc.js';
import { ENDPOINT_HALT, ENDPOINT_INDEXES, ENDPOINT_PAUSE, ENDPOINT_RELOAD } from '../../registers/xudc.js';
import { ENDPOINT_STOPPED, EndpointState, indexOfEndpoint, TRB, TrbType, XUDC_CONTROL } from '../../registers/xudc.js';
import { Endpoint } from './endpoint.js';
import type { EventRing } from './event-ring.js';

const NO_BYTES = new Uint8Array(0);
const CONTROL_TYPES: readonly number[] = [TrbType.data, TrbType.status];
const DATA_TYPES: readonly number[] = [TrbType.normal, TrbType.isochronous];

/** The endpoints, their registers, and the host's transactions with them. Each method may throw a DmaFault. */
export class Endpoints {
  /** The one that it answers at. A new one holds from the end of the status stage on. */
  address = 0;
  private readonly loaded = new Map<number, Endpoint>();
  /** That of the last SETUP packet. */
  private sequence = 0;

  /** `attempt` runs what a write to a register sets off. */
  constructor(
    private readonly bank: RegisterBank,
    private readonly dma: DmaPort,
    private readonly events: EventRing,
    attempt: (action: () => void) => void,
  ) {
    const acknowledge = ({ endpoints }: { endpoints: number }, before: { endpoints: number }) =>
      attempt(() => this.mark(ENDPOINT_CHANGE, endpoints ^ before.endpoints, true));
    bank.add(CONTEXTS_LOW).add(CONTEXTS_HIGH).add(ENDPOINT_CHANGE).add(ENDPOINT_STOPPED);
    bank.add(ENDPOINT_HALT, { write: acknowledge }).add(ENDPOINT_PAUSE, { write: acknowledge });
    bank.add(ENDPOINT_RELOAD, { write: ({ endpoints }) => attempt(() => this.reload(endpoints)) });
    bank.add(DOORBELL, { write: ({ endpoint, sequence }) => attempt(() => this.ring(endpoint, sequence)) });
  }

  /** After a bus reset or a disconnection, no endpoint answers until it has been loaded again. */
  reset(): void {
    this.address = this.sequence = 0;
    this.loaded.clear();
  }

  setup(packet: Uint8Array): 'ack' | 'silence' {
    const wasBusy = this.loaded.get(0)?.head() !== undefined;
    const control = this.load(0);
    if (control.state !== EndpointState.running) return 'silence';
    this.mark(ENDPOINT_HALT, 1, false);
    this.sequence = (this.sequence + 1) & 0xffff;
    const { low, high } = TRB.decode(packet);
    this.events.post({ type: TrbType.setupEvent, low, high, sequence: this.sequence, code: Completion.success });
    // The host has given up on the request that the driver was answering.
    if (wasBusy) control.refuse(Completion.wrongSequence);
    return 'ack';
  }

  in(token: Token, length: number): Uint8Array | Refusal | 'babble' {
    const packet = this.transact(token, true, NO_BYTES, (endpoint) => endpoint.send());
    return typeof packet !== 'string' && packet.length > Math.min(length, token.maxPacket) ? 'babble' : packet;
  }

  out(token: Token, data: Uint8Array): number | Refusal {
    const packet = data.subarray(0, token.maxPacket);
    return this.transact(token, false, packet.length, (endpoint, index): number | Refusal => {
      if (packet.length > endpoint.maxPacket) return 'silence';
      if (endpoint.receive(packet)) return packet.length;
      this.mark(ENDPOINT_STOPPED, 1 << index, true);
      endpoint.isArmed = false;
      return 'nak';
    });
  }

  /** `unserved` is the outcome on an isochronous endpoint that has no TRB, since it has no NAK either. */
  private transact<T>(token: Token, isIn: boolean, unserved: T, move: (endpoint: Endpoint, index: number) => T) {
    const { bank } = this;
    const index = indexOfEndpoint(token.endpoint, isIn);
    const endpoint = this.loaded.get(index);
    if (endpoint?.state !== EndpointState.running || (index !== 0 && !bank.get(XUDC_CONTROL).run)) return 'silence';
    if (this.has(ENDPOINT_HALT, index)) return 'stall';
    const trb = this.has(ENDPOINT_PAUSE, index) || this.events.isFull ? undefined : endpoint.head();
    if (!trb) return endpoint.isIsochronous ? unserved : 'nak';

    const isKnown = (index === 0 ? CONTROL_TYPES : DATA_TYPES).includes(trb.type);
    if (!isKnown || (index === 0 && trb.directionIn !== Number(isIn))) {
      endpoint.refuse(isKnown ? Completion.wrongDirection : Completion.trbError);
      return 'nak';
    }
    if (trb.type === TrbType.status) this.address = bank.get(XUDC_CONTROL).address;
    return move(endpoint, index);
  }

  private ring(index: number, sequence: number): void {
    const endpoint = this.loaded.get(index);
    if (endpoint?.state !== EndpointState.running || this.has(ENDPOINT_STOPPED, index)) return;
    if (index === 0 && sequence !== this.sequence) endpoint.refuse(Completion.wrongSequence);
    else endpoint.isArmed = true;
  }

  private reload(endpoints: number): void {
    for (let index = 0; index < ENDPOINT_INDEXES; index++) if ((endpoints >>> index) & 1) this.load(index);
    this.mark(ENDPOINT_RELOAD, endpoints, false);
  }

  private load(index: number): Endpoint {
    const { bank, events } = this;
    const address = addressOf({ ...bank.get(CONTEXTS_LOW), ...bank.get(CONTEXTS_HIGH) }) + index * CONTEXT.size;
    const endpoint = new Endpoint(this.dma, address, (event) => events.post({ ...event, endpoint: index }));
    this.loaded.set(index, endpoint);
    return endpoint;
  }

  private has(register: typeof ENDPOINT_HALT, index: number): boolean {
    return ((this.bank.get(register).endpoints >>> index) & 1) === 1;
  }

  private mark(register: typeof ENDPOINT_HALT, bits: number, isSet: boolean): void {
    const { endpoints } = this.bank.get(register);
    this.bank.set(register, { endpoints: (isSet ? endpoints | bits : endpoints & ~bits) >>> 0 });
  }
}
