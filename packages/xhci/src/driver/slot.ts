import { DeviceError, hex, Scope, type DmaBuffer } from '@sdk/core';
import { largestControlPacket, UsbError, type DeviceChannel, type DeviceFacts } from '@sdk/usb';
import type { DevicePlace, EndpointDescriptor, Transfer } from '@sdk/usb';
import { CONTEXTS_PER_DEVICE, CONTROL_INDEX, ENDPOINT_CONTEXT, INPUT_CONTROL } from '../registers/contexts.js';
import { SLOT_CONTEXT, type SlotContext } from '../registers/contexts.js';
import { halvesOf } from '../registers/structure.js';
import type { PortProtocol } from './capabilities.js';
import type { CommandName } from './commands.js';
import type { Xhci } from './controller.js';
import { Endpoint } from './endpoint.js';
import { contextIndexOf, controlSettings, settingsOf } from './endpoint-settings.js';

const LAST_ROUTABLE_PORT = 15;

const flagsOf = (indexes: Iterable<number>) => [...indexes].reduce((flags, index) => flags | (1 << index), 0) >>> 0;

/** One device slot: its contexts, and the commands that change them. */
export class Slot implements DeviceChannel {
  readonly id: number;
  readonly endpoints = new Map<number, Endpoint>();
  private readonly output: DmaBuffer;
  private readonly input: DmaBuffer;
  private readonly scope = new Scope();
  private context: Partial<SlotContext>;

  constructor(
    private readonly xhci: Xhci,
    private readonly place: DevicePlace,
    port: PortProtocol,
  ) {
    const { route, speed, translator } = place;
    const { contextSize } = xhci.capabilities;
    this.context = {
      route: route.reduce((string, hop, tier) => string | (Math.min(hop, LAST_ROUTABLE_PORT) << (4 * tier)), 0),
      speed: [...port.speeds].find(([, each]) => each === speed)?.[0],
      rootPort: port.number,
      lastEndpoint: CONTROL_INDEX,
      translatorSlot: translator?.hub instanceof Slot ? translator.hub.id : 0,
      translatorPort: translator?.port,
    };
    try {
      this.output = this.allocate(CONTEXTS_PER_DEVICE * contextSize);
      this.input = this.allocate((CONTEXTS_PER_DEVICE + 1) * contextSize);
      this.scope.defer(() => this.endpoints.forEach((endpoint) => endpoint.free()));
      this.id = xhci.commands.run('enableSlot', { endpoint: port.slotType }).slot;
      xhci.addSlot(this, this.output);
      this.scope.defer(() => this.disable());
      this.endpoints.set(CONTROL_INDEX, this.newEndpoint(CONTROL_INDEX, controlSettings(largestControlPacket(speed))));
    } catch (error) {
      this.close();
      throw error;
    }
  }

  assignAddress(): number {
    this.runWithInput('addressDevice', [CONTROL_INDEX]);
    return SLOT_CONTEXT.decode(this.output.read(0, SLOT_CONTEXT.size)).address;
  }

  update({ maxPacket0, hub }: DeviceFacts): void {
    if (maxPacket0 !== undefined) {
      this.endpointAt(0).settings = controlSettings(maxPacket0);
      this.runWithInput('evaluateContext', [CONTROL_INDEX]);
    }
    if (hub) {
      this.context = { ...this.context, hub: 1, hubPorts: hub.ports, thinkTime: hub.thinkTime };
      this.runWithInput('configureEndpoint', []);
    }
  }

  configure(descriptors: readonly EndpointDescriptor[]): void {
    const old = new Map([...this.endpoints].filter(([index]) => index !== CONTROL_INDEX));
    const fresh = new Map<number, Endpoint>();
    Scope.attempt((scope) => {
      for (const descriptor of descriptors) {
        const index = contextIndexOf(descriptor.address);
        const endpoint = this.newEndpoint(index, settingsOf(descriptor, this.place.speed));
        scope.defer(() => endpoint.free());
        fresh.set(index, endpoint);
      }
      for (const endpoint of old.values()) if (!endpoint.isIdle) endpoint.quiesce();
      this.context = { ...this.context, lastEndpoint: Math.max(CONTROL_INDEX, ...fresh.keys()) };
      this.runWithInput('configureEndpoint', [...fresh.keys()], [...old.keys()], fresh);
    });
    for (const index of old.keys()) this.endpoints.delete(index);
    for (const [index, endpoint] of fresh) this.endpoints.set(index, endpoint);
    for (const endpoint of old.values()) endpoint.free();
  }

  submit(transfer: Transfer): void {
    if (!this.xhci.isAlive || !this.scope.isOpen) throw new UsbError('gone', transfer.endpoint);
    this.endpointAt(transfer.endpoint).submit(transfer);
  }

  cancel(transfer: Transfer): void {
    this.endpoints.get(contextIndexOf(transfer.endpoint))?.cancel(transfer);
  }

  /** Reset Endpoint serves only after a halt. Otherwise the way to restart the toggle is to drop and add. */
  resetEndpoint(address: number): void {
    const endpoint = this.endpointAt(address);
    if (address === 0 || !endpoint.hasRun) return;
    if (!endpoint.isIdle) throw new DeviceError('EBUSY', `endpoint ${hex(address)} has a transfer pending`);
    endpoint.stop();
    this.runWithInput('configureEndpoint', [contextIndexOf(address)], [contextIndexOf(address)]);
    endpoint.hasRun = false;
  }

  close(): void {
    this.scope.close();
  }

  /** If the controller will not let go of the slot, it is halted, since the slot's memory is freed next. */
  private disable(): void {
    this.xhci.orDie(() => {
      for (const endpoint of this.endpoints.values()) endpoint.quiesce();
      this.xhci.commands.run('disableSlot', { slot: this.id });
    });
    this.xhci.removeSlot(this);
  }

  private allocate(size: number): DmaBuffer {
    const buffer = this.xhci.pool.allocate(size);
    this.scope.defer(() => this.xhci.pool.free(buffer));
    return buffer;
  }

  private newEndpoint(index: number, settings: Endpoint['settings']): Endpoint {
    return new Endpoint(this.xhci, { slot: this.id, endpoint: index }, settings);
  }

  private endpointAt(address: number): Endpoint {
    const endpoint = this.endpoints.get(contextIndexOf(address));
    if (!endpoint) throw new DeviceError('ENOENT', `endpoint ${hex(address)} is not configured`);
    return endpoint;
  }

  private runWithInput(command: CommandName, added: number[], dropped: number[] = [], from = this.endpoints): void {
    const { contextSize } = this.xhci.capabilities;
    const addsSlot = command !== 'evaluateContext';
    this.input.write(
      0,
      INPUT_CONTROL.encode({ add: flagsOf(addsSlot ? [0, ...added] : added), drop: flagsOf(dropped) }),
    );
    this.input.write(contextSize, SLOT_CONTEXT.encode(this.context));
    for (const [index, { context }] of from) {
      if (added.includes(index)) this.input.write((index + 1) * contextSize, ENDPOINT_CONTEXT.encode(context));
    }
    this.xhci.commands.run(command, { slot: this.id, ...halvesOf(this.input.address) });
  }
}
