import { DeviceState } from '../functions/device-state.js';
import type { UsbFunction } from '../functions/function.js';
import { maxPacket0Of, type UsbIdentity } from '../functions/identity.js';
import { NO_BYTES } from '../protocol/bytes.js';
import { decodeSetup } from '../protocol/requests.js';
import { isSuperSpeed, type UsbSpeed } from '../protocol/speed.js';
import type { Refusal, Token, UsbCable, UsbPeripheral, UsbPluggable } from './peripheral.js';
import { QueuedEndpoint } from './queued-endpoint.js';

/** A device with one configuration: endpoint 0 and the standard requests, around a function that does the rest. */
export class SimulatedUsbDevice implements UsbPeripheral, UsbPluggable {
  readonly maxSpeed: UsbSpeed;
  readonly usb2: UsbPeripheral = this;
  readonly superSpeed: UsbPeripheral | undefined;

  private cable: UsbCable | undefined;
  private speed: UsbSpeed | undefined;
  private control: QueuedEndpoint | undefined;
  private readonly state: DeviceState<QueuedEndpoint>;

  constructor(
    private readonly identity: UsbIdentity,
    fn: UsbFunction,
  ) {
    this.maxSpeed = identity.speed;
    this.superSpeed = isSuperSpeed(identity.speed) ? this : undefined;
    const wake = () => this.cable?.wake();
    this.state = new DeviceState(identity, fn, ({ maxPacket, type }) => {
      return new QueuedEndpoint(maxPacket, wake, type === 'isochronous');
    });
  }

  get address(): number {
    return this.state.address;
  }

  power(cable: UsbCable | undefined): void {
    if (cable && this.cable) throw new RangeError('one USB device cannot be plugged into two ports');
    this.cable = cable;
  }

  reset(speed: UsbSpeed): void {
    this.disconnect();
    this.speed = speed;
  }

  disconnect(): void {
    this.state.reset();
    this.speed = this.control = undefined;
  }

  setup(token: Token, packet: Uint8Array): 'ack' | 'silence' {
    if (!this.isFor(token) || token.endpoint !== 0 || packet.length !== 8) return 'silence';
    const setup = decodeSetup(packet);
    const maxPacket = maxPacket0Of(this.identity, token.speed);
    const control = (this.control = new QueuedEndpoint(maxPacket, () => {}));
    const answer = (data: Uint8Array) => {
      const reply = this.state.answer(setup, data, token.speed);
      if (reply === 'stall') return control.halt();
      if (setup.direction === 'out' || setup.length === 0)
        return control.send(NO_BYTES, () => this.state.conclude(setup));
      control.send(reply.subarray(0, setup.length));
      if (reply.length > 0 && reply.length < setup.length && reply.length % maxPacket === 0) control.send(NO_BYTES);
      control.receive(0, () => control.flush());
    };
    if (setup.direction === 'out' && setup.length > 0) control.receive(setup.length, answer);
    else answer(NO_BYTES);
    return 'ack';
  }

  in(token: Token, length: number): Uint8Array | Refusal | 'babble' {
    return this.endpointFor(token, 0x80)?.in(token, length) ?? 'silence';
  }

  out(token: Token, data: Uint8Array): number | Refusal {
    return this.endpointFor(token, 0)?.out(token, data) ?? 'silence';
  }

  private isFor({ address, speed }: Token): boolean {
    return address === this.address && speed === this.speed;
  }

  private endpointFor(token: Token, direction: number): QueuedEndpoint | undefined {
    if (!this.isFor(token)) return undefined;
    return token.endpoint === 0 ? this.control : this.state.endpoints.get(token.endpoint | direction);
  }
}
