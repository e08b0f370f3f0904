import { encodeSetup, UsbRequest } from '@sdk/usb';
import { CONTEXTS_PER_DEVICE, CONTROL_INDEX, ENDPOINT_CONTEXT, EndpointState } from '../registers/contexts.js';
import { EndpointType, INPUT_CONTROL, POINTER, SLOT_CONTEXT, SlotState } from '../registers/contexts.js';
import { addressOf } from '../registers/structure.js';
import { Completion, TrbType, type Trb } from '../registers/trb.js';
import type { EndpointModel } from './endpoint.js';
import type { Engine } from './engine.js';
import { cursorOf } from './ring-reader.js';
import { SlotModel } from './slot.js';

/** A completion code, or, for a command that waits for a device, what to try each time that the device wakes. */
export type Outcome = number | (() => number | undefined);

const SLOT_AND_CONTROL = 0b11;
const LONGEST_INTERVAL = 15;
const DATA_INDEXES = Array.from({ length: CONTEXTS_PER_DEVICE - 2 }, (_, index) => index + 2);

const has = (flags: number, index: number) => ((flags >>> index) & 1) === 1;

/** The device slots, and the commands that act on them. */
export class SlotCommands {
  /** A slot that is enabled but has never been addressed has no model yet. */
  readonly slots = new Map<number, SlotModel | undefined>();

  constructor(
    private readonly engine: Engine,
    private readonly settings: () => { readonly slotsEnabled: number; readonly contextArray: number },
  ) {}

  execute(command: Trb): { outcome: Outcome; slot: number } {
    if (command.type !== TrbType.enableSlot) return { outcome: this.actOnSlot(command), slot: command.slot };
    let slot = 1;
    while (this.slots.has(slot)) slot++;
    if (slot > this.settings().slotsEnabled) return { outcome: Completion.noSlots, slot: 0 };
    this.slots.set(slot, undefined);
    return { outcome: Completion.success, slot };
  }

  private actOnSlot(command: Trb): Outcome {
    const { type } = command;
    if (type === TrbType.noOpCommand) return Completion.success;
    if (type < TrbType.disableSlot || type > TrbType.resetDevice) return Completion.trbError;
    if (!this.slots.has(command.slot)) return Completion.slotNotEnabled;

    const slot = this.slots.get(command.slot);
    if (type === TrbType.addressDevice) return this.addressDevice(command, slot);
    if (type === TrbType.disableSlot) {
      slot?.dropEndpoints(() => true);
      slot?.update({ state: SlotState.enabled });
      this.slots.delete(command.slot);
      return Completion.success;
    }
    if (!slot) return Completion.contextStateError;
    if (type === TrbType.configureEndpoint) return this.configure(command, slot);
    if (type === TrbType.evaluateContext) return this.evaluate(command, slot);
    if (type === TrbType.resetDevice) return resetDevice(slot);
    const endpoint = slot.endpoints.get(command.endpoint);
    return endpoint && actOnEndpoint(command, endpoint) ? Completion.success : Completion.contextStateError;
  }

  private inputOf(command: Trb) {
    const { dma, contextSize } = this.engine;
    const read = (position: number) => dma.read(addressOf(command, 16) + position * contextSize, INPUT_CONTROL.size);
    return {
      ...INPUT_CONTROL.decode(read(0)),
      slot: SLOT_CONTEXT.decode(read(1)),
      endpoint: (index: number) => ENDPOINT_CONTEXT.decode(read(index + 1)),
    };
  }

  private addressDevice(command: Trb, existing: SlotModel | undefined): Outcome {
    const { engine, slots } = this;
    const blocksSetAddress = command.variant === 1;
    if (existing && (blocksSetAddress || existing.context.state !== SlotState.default)) {
      return Completion.contextStateError;
    }
    const input = this.inputOf(command);
    const control = input.endpoint(CONTROL_INDEX);
    const port = engine.ports[input.slot.rootPort - 1];
    const isValid = input.add === SLOT_AND_CONTROL && control.type === EndpointType.control && control.maxPacket > 0;
    if (!port || !isValid) return Completion.parameterError;

    const entry = engine.dma.read(this.settings().contextArray + command.slot * POINTER.size, POINTER.size);
    const output = addressOf(POINTER.decode(entry), 64);
    const slot = new SlotModel(engine, command.slot, port, output, { ...input.slot, address: 0 }, (id) =>
      slots.get(id),
    );
    const commit = (state: number, address: number) => {
      existing?.dropEndpoints(() => true);
      slots.set(slot.id, slot);
      slot.update({ state, address });
      slot.addEndpoint(CONTROL_INDEX, control);
      return Completion.success;
    };
    if (blocksSetAddress) return commit(SlotState.default, 0);

    const token = slot.tokenFor(0, control.maxPacket);
    const request = { request: UsbRequest.setAddress, value: slot.id, index: 0, length: 0 };
    const packet = encodeSetup({ direction: 'out', type: 'standard', recipient: 'device', ...request });
    if (!token || port.peripheral?.setup(token, packet) !== 'ack') return Completion.transactionError;
    return () => {
      const status = port.peripheral?.in(token, 0);
      if (status === 'nak') return undefined;
      return status instanceof Uint8Array ? commit(SlotState.addressed, slot.id) : Completion.transactionError;
    };
  }

  private configure(command: Trb, slot: SlotModel): number {
    if (slot.context.state < SlotState.addressed) return Completion.contextStateError;
    if (command.variant === 1) {
      slot.dropEndpoints((index) => index !== CONTROL_INDEX);
      slot.update({ state: SlotState.addressed, lastEndpoint: CONTROL_INDEX });
      return Completion.success;
    }

    const input = this.inputOf(command);
    const added = DATA_INDEXES.filter((index) => has(input.add, index)).map((index) => ({
      index,
      ...input.endpoint(index),
    }));
    const isValid = added.every(({ index, type, maxPacket, interval }) => {
      const directionFits = type === EndpointType.control || type > EndpointType.control === (index % 2 === 1);
      return (
        type !== 0 && directionFits && maxPacket > 0 && interval <= LONGEST_INTERVAL && index <= input.slot.lastEndpoint
      );
    });
    if (!isValid || (input.add & SLOT_AND_CONTROL) !== 1 || input.drop & SLOT_AND_CONTROL)
      return Completion.parameterError;
    if (added.some(({ type }) => (type & 3) === EndpointType.isochronous)) return Completion.bandwidthError;

    slot.dropEndpoints((index) => has(input.drop, index));
    for (const { index, ...context } of added) slot.addEndpoint(index, context);
    const { hub, hubPorts, thinkTime, lastEndpoint } = input.slot;
    const state = slot.endpoints.size > 1 ? SlotState.configured : SlotState.addressed;
    slot.update({ hub, hubPorts, thinkTime, lastEndpoint, state });
    return Completion.success;
  }

  private evaluate(command: Trb, slot: SlotModel): number {
    const input = this.inputOf(command);
    if (!has(input.add, CONTROL_INDEX)) return Completion.success;
    const { maxPacket } = input.endpoint(CONTROL_INDEX);
    if (maxPacket === 0) return Completion.parameterError;
    slot.endpoints.get(CONTROL_INDEX)?.setMaxPacket(maxPacket);
    return Completion.success;
  }
}

function resetDevice(slot: SlotModel): number {
  if (slot.context.state < SlotState.addressed) return Completion.contextStateError;
  slot.dropEndpoints((index) => index !== CONTROL_INDEX);
  slot.update({ state: SlotState.default, address: 0, lastEndpoint: CONTROL_INDEX });
  return Completion.success;
}

/** Returns whether the endpoint's state allows the command. */
function actOnEndpoint(command: Trb, endpoint: EndpointModel): boolean {
  const { state } = endpoint;
  const canMove = state === EndpointState.stopped || state === EndpointState.error;
  if (command.type === TrbType.resetEndpoint && state === EndpointState.halted) endpoint.enter(EndpointState.stopped);
  else if (command.type === TrbType.stopEndpoint && state === EndpointState.running) endpoint.stop();
  else if (command.type === TrbType.setDequeue && canMove) endpoint.moveTo(cursorOf(command));
  else return false;
  return true;
}
