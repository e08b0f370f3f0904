import type { Signal, VirtualTime } from '@sdk/sim';
import { BusEvent, MAX_PACKET_0, Power } from '../registers.js';
import { Endpoint } from './endpoint.js';
import type { MusbSilicon } from './silicon.js';

/** What the host side and the device side of the model share: the endpoints, and the interrupt logic. */
export class CoreState {
  readonly endpoints: readonly Endpoint[];
  readonly control: Endpoint;
  address = 0;
  power: number;
  readonly pending = { bus: 0, tx: 0, rx: 0 };
  readonly enabled = { bus: BusEvent.resume | BusEvent.reset, tx: 0xffff, rx: 0xfffe };

  constructor(
    readonly silicon: MusbSilicon,
    readonly time: VirtualTime,
    private readonly interrupt: Signal,
  ) {
    const ram = new Uint8Array(4 << silicon.ramBits);
    this.control = new Endpoint(0, ram);
    this.control.tx.fifo.size = this.control.rx.fifo.size = MAX_PACKET_0;
    const others = Array.from({ length: silicon.endpoints - 1 }, (_, index) => new Endpoint(index + 1, ram));
    this.endpoints = [this.control, ...others];
    this.power = Power.highSpeedEnable | (silicon.startsConnected ? Power.softConnect : 0);
    if (!silicon.fixedFifos) return;

    for (const { tx, rx } of others) tx.exists = rx.exists = false;
    let address = MAX_PACKET_0;
    for (const { endpoint, direction, maxPacket } of silicon.fixedFifos) {
      const owner = others[endpoint - 1];
      if (!owner || address + maxPacket > ram.length) throw new RangeError(`no FIFO fits endpoint ${endpoint}`);
      for (const half of direction === 'shared' ? [owner.tx, owner.rx] : [owner[direction]]) {
        half.exists = true;
        half.fifo.address = address;
        half.fifo.size = maxPacket;
      }
      address += maxPacket;
    }
  }

  raiseBus(events: number): void {
    this.pending.bus |= events;
    this.updateInterrupt();
  }

  raiseTx(endpoint: number): void {
    this.pending.tx |= 1 << endpoint;
    this.updateInterrupt();
  }

  raiseRx(endpoint: number): void {
    this.pending.rx |= 1 << endpoint;
    this.updateInterrupt();
  }

  /** Reads one of the interrupt registers, which on most chips clears it. */
  take(kind: 'bus' | 'tx' | 'rx'): number {
    const events = this.pending[kind];
    if (events !== 0 && !this.silicon.clearsByWriting) this.clear(kind, events);
    return events;
  }

  clear(kind: 'bus' | 'tx' | 'rx', events: number): void {
    this.pending[kind] &= ~events;
    this.updateInterrupt();
  }

  updateInterrupt(): void {
    const { pending, enabled } = this;
    this.interrupt.set(((pending.bus & enabled.bus) | (pending.tx & enabled.tx) | (pending.rx & enabled.rx)) !== 0);
  }

  setPower(bits: number, isSet: boolean): void {
    this.power = isSet ? this.power | bits : this.power & ~bits;
  }

  clearEndpoints(): void {
    for (const { tx, rx } of this.endpoints) {
      tx.clear();
      rx.clear();
    }
  }
}
