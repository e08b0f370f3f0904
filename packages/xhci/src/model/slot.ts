import type { UsbSpeed } from '@sdk/usb';
import type { Token } from '@sdk/usb/model';
import { DEFAULT_SPEED_IDS } from '../registers/capability.js';
import { EndpointState, SLOT_CONTEXT, type EndpointContext, type SlotContext } from '../registers/contexts.js';
import { EndpointModel } from './endpoint.js';
import type { Engine } from './engine.js';
import type { RootPortModel } from './root-port.js';

const SPEEDS = new Map<number, UsbSpeed>(Object.entries(DEFAULT_SPEED_IDS).map(([name, id]) => [id, name as UsbSpeed]));

/** A slot from its first Address Device command on. The controller's copy of the contexts is the one that counts. */
export class SlotModel {
  readonly endpoints = new Map<number, EndpointModel>();

  constructor(
    private readonly engine: Engine,
    readonly id: number,
    readonly port: RootPortModel,
    /** Where the driver wants the output device context. */
    private readonly output: number,
    public context: SlotContext,
    private readonly slotAt: (id: number) => SlotModel | undefined,
  ) {}

  update(changes: Partial<SlotContext>): void {
    this.context = { ...this.context, ...changes };
    this.store(0, SLOT_CONTEXT.encode(this.context));
  }

  store(index: number, context: Uint8Array): void {
    this.engine.dma.write(this.output + index * this.engine.contextSize, context);
  }

  addEndpoint(index: number, context: EndpointContext): void {
    this.dropEndpoints((other) => other === index);
    this.endpoints.set(index, new EndpointModel(this.engine, this, index, context));
  }

  dropEndpoints(which: (index: number) => boolean): void {
    for (const [index, endpoint] of this.endpoints) {
      if (!which(index)) continue;
      endpoint.enter(EndpointState.disabled);
      this.endpoints.delete(index);
    }
  }

  /** Undefined if the context names no speed, so that nothing can be sent. */
  tokenFor(endpoint: number, maxPacket: number): Token | undefined {
    const { address, route, translatorSlot, translatorPort } = this.context;
    const speed = SPEEDS.get(this.context.speed);
    const hub = this.slotAt(translatorSlot)?.context;
    const translator = hub?.hub ? { address: hub.address, port: translatorPort } : undefined;
    return speed && { address, endpoint, speed, maxPacket, route, translator };
  }
}
