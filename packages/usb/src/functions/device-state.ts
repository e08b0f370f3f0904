import { NO_BYTES } from '../protocol/bytes.js';
import type { EndpointDescriptor, InterfaceDescriptor } from '../protocol/descriptors.js';
import { ENDPOINT_HALT, REMOTE_WAKEUP, UsbRequest, type SetupPacket } from '../protocol/requests.js';
import { isSuperSpeed, type UsbSpeed } from '../protocol/speed.js';
import type { DeviceEndpoint, UsbFunction } from './function.js';
import { describe, ONLY_CONFIGURATION, type UsbIdentity } from './identity.js';

const LAST_ADDRESS = 127;

/** A device with one configuration as chapter 9 has it: the standard requests, around a function that does the rest. */
export class DeviceState<Endpoint extends DeviceEndpoint = DeviceEndpoint> {
  address = 0;
  mayWakeHost = false;
  readonly endpoints = new Map<number, Endpoint>();
  /** The setting in use of each interface. Undefined until it is configured. */
  private settings: Map<number, InterfaceDescriptor> | undefined;

  constructor(
    private readonly identity: UsbIdentity,
    private readonly fn: UsbFunction,
    private readonly open: (descriptor: EndpointDescriptor) => Endpoint,
  ) {}

  get isConfigured(): boolean {
    return this.settings !== undefined;
  }

  reset(): void {
    this.unconfigure();
    this.address = 0;
    this.mayWakeHost = false;
  }

  /** `data` is the whole data stage of an OUT request. */
  answer(setup: SetupPacket, data: Uint8Array, speed: UsbSpeed): Uint8Array | 'stall' {
    if (data.length !== (setup.direction === 'out' ? setup.length : 0)) return 'stall';
    if (setup.type !== 'standard') return this.fn.control(setup, data);
    if (setup.recipient === 'device') return this.answerForDevice(setup, speed);
    if (setup.recipient === 'endpoint') return this.answerForEndpoint(setup);
    return setup.recipient === 'interface' ? this.answerForInterface(setup, data, speed) : this.fn.control(setup, data);
  }

  /** A new address holds only once the status stage has been answered at the old one. */
  conclude({ type, recipient, request, value }: SetupPacket): void {
    if (type === 'standard' && recipient === 'device' && request === UsbRequest.setAddress) this.address = value;
  }

  private answerForDevice({ request, value }: SetupPacket, speed: UsbSpeed): Uint8Array | 'stall' {
    switch (request) {
      case UsbRequest.getStatus:
        return Uint8Array.of((this.identity.selfPowered ? 1 : 0) | (this.mayWakeHost ? 2 : 0), 0);
      case UsbRequest.setFeature:
      case UsbRequest.clearFeature:
        if (value !== REMOTE_WAKEUP || !this.identity.remoteWakeup) return 'stall';
        this.mayWakeHost = request === UsbRequest.setFeature;
        return NO_BYTES;
      case UsbRequest.setAddress:
        return value <= LAST_ADDRESS && !this.settings ? NO_BYTES : 'stall';
      case UsbRequest.getDescriptor:
        return describe(this.identity, this.fn, speed, value);
      case UsbRequest.getConfiguration:
        return Uint8Array.of(this.settings ? ONLY_CONFIGURATION : 0);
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

  private answerForInterface(setup: SetupPacket, data: Uint8Array, speed: UsbSpeed): Uint8Array | 'stall' {
    const current = this.settings?.get(setup.index & 0xff);
    if (!current) return 'stall';
    if (setup.request === UsbRequest.getStatus) return Uint8Array.of(0, 0);
    if (setup.request === UsbRequest.getInterface) return Uint8Array.of(current.alternate);
    if (setup.request !== UsbRequest.setInterface) return this.fn.control(setup, data);

    const { number } = current;
    const chosen = this.fn.interfaces(speed).find((each) => each.number === number && each.alternate === setup.value);
    if (!chosen) return 'stall';
    if (chosen.alternate === current.alternate) {
      for (const { address } of current.endpoints) this.endpoints.get(address)?.clearHalt();
      return NO_BYTES;
    }
    this.close(current);
    this.use(chosen);
    this.fn.select?.(number, chosen.alternate);
    return NO_BYTES;
  }

  private answerForEndpoint({ request, value, index }: SetupPacket): Uint8Array | 'stall' {
    const endpoint = this.endpoints.get(index);
    if (!endpoint && (index & 0x7f) !== 0) return 'stall';
    if (request === UsbRequest.getStatus) return Uint8Array.of(endpoint?.halted ? 1 : 0, 0);
    if (value !== ENDPOINT_HALT) return 'stall';
    if (request === UsbRequest.setFeature) endpoint?.halt();
    else if (request === UsbRequest.clearFeature) endpoint?.clearHalt();
    else return 'stall';
    return NO_BYTES;
  }

  private configure(speed: UsbSpeed): void {
    this.settings = new Map();
    for (const setting of this.fn.interfaces(speed)) if (setting.alternate === 0) this.use(setting);
    this.fn.start((address) => {
      const endpoint = this.endpoints.get(address);
      if (!endpoint) throw new RangeError(`the function has described no endpoint 0x${address.toString(16)}`);
      return endpoint;
    }, speed);
  }

  private unconfigure(): void {
    const { settings } = this;
    if (!settings) return;
    this.settings = undefined;
    for (const setting of settings.values()) this.close(setting);
    this.fn.stop();
  }

  private use(setting: InterfaceDescriptor): void {
    this.settings?.set(setting.number, setting);
    for (const descriptor of setting.endpoints) this.endpoints.set(descriptor.address, this.open(descriptor));
  }

  private close({ endpoints }: InterfaceDescriptor): void {
    for (const { address } of endpoints) {
      const endpoint = this.endpoints.get(address);
      this.endpoints.delete(address);
      endpoint?.close();
    }
  }
}
