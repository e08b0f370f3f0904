import { bit, field } from '@sdk/core';
import { Structure, type ValuesOf } from './structure.js';

/** A transfer request block. Its type decides which of the fields apply. */
export const TRB = new Structure(16, {
  low: [0, field(31, 0)],
  high: [1, field(31, 0)],
  length: [2, field(16, 0)],
  packetsLeft: [2, field(21, 17)],
  residue: [2, field(23, 0)],
  code: [2, field(31, 24)],
  cycle: [3, bit(0)],
  toggleCycle: [3, bit(1)],
  interruptOnShort: [3, bit(2)],
  chain: [3, bit(4)],
  interruptOnCompletion: [3, bit(5)],
  immediate: [3, bit(6)],
  /** Block Set Address in Address Device, and Deconfigure in Configure Endpoint. */
  variant: [3, bit(9)],
  type: [3, field(15, 10)],
  directionIn: [3, bit(16)],
  dataStage: [3, field(17, 16)],
  /** The slot type in Enable Slot. */
  endpoint: [3, field(20, 16)],
  slot: [3, field(31, 24)],
});
/** The fields of a transfer request block. */
export type Trb = ValuesOf<typeof TRB>;

export const TrbType = {
  normal: 1,
  setup: 2,
  data: 3,
  status: 4,
  link: 6,
  noOp: 8,
  enableSlot: 9,
  disableSlot: 10,
  addressDevice: 11,
  configureEndpoint: 12,
  evaluateContext: 13,
  resetEndpoint: 14,
  stopEndpoint: 15,
  setDequeue: 16,
  resetDevice: 17,
  noOpCommand: 23,
  transferEvent: 32,
  commandCompletion: 33,
  portStatusChange: 34,
  hostControllerEvent: 37,
} as const;

export const Completion = {
  success: 1,
  babble: 3,
  transactionError: 4,
  trbError: 5,
  stall: 6,
  resourceError: 7,
  bandwidthError: 8,
  noSlots: 9,
  slotNotEnabled: 11,
  shortPacket: 13,
  parameterError: 17,
  contextStateError: 19,
  commandRingStopped: 24,
  commandAborted: 25,
  stopped: 26,
  stoppedLengthInvalid: 27,
  stoppedShortPacket: 28,
  splitError: 36,
} as const;

export const DataStage = { none: 0, out: 2, in: 3 } as const;

/** No TRB's buffer may cross a multiple of this. */
export const TRB_BOUNDARY = 1 << 16;

export const EVENT_SEGMENT = new Structure(16, {
  low: [0, field(31, 0)],
  high: [1, field(31, 0)],
  trbs: [2, field(15, 0)],
});
