import type { UsbFunction } from '../functions/function.js';
import { describe, maxPacket0Of, ONLY_CONFIGURATION, type UsbIdentity } from '../functions/identity.js';
import { NO_BYTES } from '../protocol/bytes.js';
import { decodeSetup, ENDPOINT_HALT, UsbRequest, type SetupPacket } from '../protocol/requests.js';
import { isSuperSpeed, type UsbSpeed } from '../protocol/speed.js';
import type { Refusal, Token, UsbCable, UsbPeripheral, UsbPluggable } from './peripheral.js';
import { QueuedEndpoint } from './queued-endpoint.js';

const LAST_ADDRESS = 127;

/** A device with one configuration: endpoint 0 and the standard requests, around a function that does the rest. */
export class SimulatedUsbDevice implements UsbPeripheral, UsbPluggable {
  readonly maxSpeed: UsbSpeed;
  readonly usb2: UsbPeripheral = this;
  readonly superSpeed: UsbPeripheral | undefined;

  private cable: UsbCable | undefined;
  private speed: UsbSpeed | undefined;
  /** @internal */
  address = 0;
  private control: QueuedEndpoint | undefined;
  /** Undefined until it is configured. */
  private endpoints: Map<number, QueuedEndpoint> | undefined;

  constructor(
    private readonly identity: UsbIdentity,
    private readonly fn: UsbFunction,
  ) {
    this.maxSpeed = identity.speed;
    this.superSpeed = isSuperSpeed(identity.speed) ? this : undefined;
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
    this.unconfigure();
    this.speed = this.control = undefined;
    this.address = 0;
  }

  setup(token: Token, packet: Uint8Array): 'ack' | 'silence' {
    if (!this.isFor(token) || token.endpoint !== 0 || packet.length !== 8) return 'silence';
    const setup = decodeSetup(packet);
    const maxPacket = maxPacket0Of(this.identity, token.speed);
    const control = (this.control = new QueuedEndpoint(maxPacket, () => {}));
    const answer = (data: Uint8Array) => {
      const reply =
        data.length === (setup.direction === 'out' ? setup.length : 0) && this.answer(setup, data, token.speed);
      if (!reply || reply === 'stall') return control.halt();
      if (setup.direction === 'out' || setup.length === 0) return control.send(NO_BYTES, () => this.conclude(setup));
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
    return token.endpoint === 0 ? this.control : this.endpoints?.get(token.endpoint | direction);
  }

  /** A new address holds only once the status stage has been answered at the old one. */
  private conclude({ type, recipient, request, value }: SetupPacket): void {
    if (type === 'standard' && recipient === 'device' && request === UsbRequest.setAddress) this.address = value;
  }

  private answer(setup: SetupPacket, data: Uint8Array, speed: UsbSpeed): Uint8Array | 'stall' {
    if (setup.type === 'standard' && setup.recipient === 'device') return this.answerForDevice(setup, speed);
    if (setup.type === 'standard' && setup.recipient === 'endpoint') return this.answerForEndpoint(setup);
    if (setup.type === 'standard' && setup.recipient === 'interface') {
      const exists = this.fn.interfaces(speed).some(({ number }) => number === (setup.index & 0xff));
      if (!this.endpoints || !exists) return 'stall';
      if (setup.request === UsbRequest.getStatus) return Uint8Array.of(0, 0);
      if (setup.request === UsbRequest.getInterface) return Uint8Array.of(0);
      if (setup.request === UsbRequest.setInterface) return setup.value === 0 ? NO_BYTES : 'stall';
    }
    return this.fn.control(setup, data);
  }

  private answerForDevice({ request, value }: SetupPacket, speed: UsbSpeed): Uint8Array | 'stall' {
    switch (request) {
      case UsbRequest.getStatus:
        return Uint8Array.of(this.identity.selfPowered ? 1 : 0, 0);
      case UsbRequest.setAddress:
        return value <= LAST_ADDRESS && !this.endpoints ? NO_BYTES : 'stall';
      case UsbRequest.getDescriptor:
        return describe(this.identity, this.fn, speed, value);
      case UsbRequest.getConfiguration:
        return Uint8Array.of(this.endpoints ? ONLY_CONFIGURATION : 0);
      case UsbRequest.setConfiguration:
        if (this.address === 0 || value > ONLY_CONFIGURATION) return 'stall';
        this.unconfigure();
        if (value === ONLY_CONFIGURATION) this.configure(speed);
        return NO_BYTES;
      case UsbRequest.setExitLatency:
      case UsbRequest.setIsochronousDelay:
        return isSuperSpeed(speed) ? NO_BYTES : 'stall';
      default:
        return 'stall';
    }
  }

  private answerForEndpoint({ request, value, index }: SetupPacket): Uint8Array | 'stall' {
    const endpoint = this.endpoints?.get(index);
    if (!endpoint && (index & 0x7f) !== 0) return 'stall';
    if (request === UsbRequest.getStatus) return Uint8Array.of(endpoint?.halted ? 1 : 0, 0);
    if (value !== ENDPOINT_HALT) return 'stall';
    if (request === UsbRequest.setFeature) endpoint?.halt();
    else if (request === UsbRequest.clearFeature) endpoint?.clearHalt();
    else return 'stall';
    return NO_BYTES;
  }

  private configure(speed: UsbSpeed): void {
    const endpoints = (this.endpoints = new Map<number, QueuedEndpoint>());
    for (const { address, maxPacket } of this.fn.interfaces(speed).flatMap((each) => each.endpoints)) {
      endpoints.set(address, new QueuedEndpoint(maxPacket, () => this.cable?.wake()));
    }
    this.fn.start((address) => {
      const endpoint = endpoints.get(address);
      if (!endpoint) throw new RangeError(`the function has described no endpoint 0x${address.toString(16)}`);
      return endpoint;
    });
  }

  private unconfigure(): void {
    if (!this.endpoints) return;
    this.endpoints = undefined;
    this.fn.stop();
    this.cable?.wake();
  }
}
