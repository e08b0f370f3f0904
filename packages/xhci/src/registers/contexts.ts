import { bit, field } from '@sdk/core';
import { Structure, type ValuesOf } from './structure.js';

/** An entry of the device context array, or of the scratchpad array. */
export const POINTER = new Structure(8, { low: [0, field(31, 0)], high: [1, field(31, 0)] });

/** Opens an input context. Bit 0 stands for the slot context, and bit n for endpoint context n. */
export const INPUT_CONTROL = new Structure(32, { drop: [0, field(31, 0)], add: [1, field(31, 0)] });

export const SLOT_CONTEXT = new Structure(32, {
  route: [0, field(19, 0)],
  speed: [0, field(23, 20)],
  hub: [0, bit(26)],
  lastEndpoint: [0, field(31, 27)],
  rootPort: [1, field(23, 16)],
  hubPorts: [1, field(31, 24)],
  translatorSlot: [2, field(7, 0)],
  translatorPort: [2, field(15, 8)],
  thinkTime: [2, field(17, 16)],
  address: [3, field(7, 0)],
  state: [3, field(31, 27)],
});
/** The fields of a slot context. */
export type SlotContext = ValuesOf<typeof SLOT_CONTEXT>;

export const ENDPOINT_CONTEXT = new Structure(32, {
  state: [0, field(2, 0)],
  /** The logarithm of the period in microframes. */
  interval: [0, field(23, 16)],
  errorCount: [1, field(2, 1)],
  type: [1, field(5, 3)],
  maxBurst: [1, field(15, 8)],
  maxPacket: [1, field(31, 16)],
  /** The dequeue pointer, with the cycle state in bit 0. */
  low: [2, field(31, 0)],
  high: [3, field(31, 0)],
  averageTrbLength: [4, field(15, 0)],
  maxPayloadPerInterval: [4, field(31, 16)],
});
/** The fields of an endpoint context. */
export type EndpointContext = ValuesOf<typeof ENDPOINT_CONTEXT>;

export const SlotState = { enabled: 0, default: 1, addressed: 2, configured: 3 } as const;
export const EndpointState = { disabled: 0, running: 1, halted: 2, stopped: 3, error: 4 } as const;

/** Add `ENDPOINT_TYPE_IN` for the IN kind of any but control. */
export const EndpointType = { isochronous: 1, bulk: 2, interrupt: 3, control: 4 } as const;
export const ENDPOINT_TYPE_IN = 4;

/** Indexes into a device context. Endpoint n has 2n for OUT and 2n + 1 for IN. */
export const CONTROL_INDEX = 1;
export const CONTEXTS_PER_DEVICE = 32;
