// The messages that the CPU and the BPMP's firmware exchange.

/** They pass through two pages of SRAM, one each way. */
export const PAGE_SIZE = 0x1000;

/** Each channel is one IVC queue in each page. The firmware sends its own requests on `fromFirmware`. */
export const CHANNEL = { threaded: [0, 1, 2], atomic: 3, fromFirmware: 13 } as const;

/** A message is a code, flags, and this many words. The code names a service, or in a reply is zero or a negated error. */
export const PAYLOAD_WORDS = 30;
/** Whether the sender wants a reply, and the doorbell rung for it. */
export const FLAG = { reply: 1, ring: 2 } as const;

export const SERVICE = {
  ping: 0,
  reset: 20,
  clock: 22,
  queryAbi: 23,
  memoryLatency: 31,
  powerGate: 66,
  firmwareTag: 71,
  bandwidth: 83,
} as const;

/** A clock request's first word is the command in its top byte, over the clock's ID. */
export const CLOCK_COMMAND = {
  getRate: 1,
  setRate: 2,
  roundRate: 3,
  getParent: 4,
  setParent: 5,
  isEnabled: 6,
  enable: 7,
  disable: 8,
  getInfo: 14,
  getMaxId: 15,
} as const;
export const CLOCK_COMMAND_SHIFT = 24;
export const CLOCK_FLAG = { hasMux: 1, hasSetRate: 2, isRoot: 4 } as const;
export const MOST_PARENTS = 16;

export const RESET_COMMAND = { assert: 1, deassert: 2, pulse: 3, getMaxId: 4 } as const;
export const POWER_GATE_COMMAND = { queryAbi: 0, setState: 1, getState: 2, getName: 3, getMaxId: 4 } as const;
export const BANDWIDTH_COMMAND = { queryAbi: 1, request: 2 } as const;

export const FIRMWARE_ERROR = { noHandler: 3, badCommand: 6, noDevice: 19, invalid: 22 } as const;

/** Rates are 64 bits wide, low word first. */
export const splitRate = (hz: number): [number, number] => [hz >>> 0, Math.floor(hz / 2 ** 32)];
export const joinRate = ([low = 0, high = 0]: readonly number[]): number => high * 2 ** 32 + low;

/** ASCII text in a field of `size` bytes, padded with zeros. */
export function textWords(text: string, size: number): number[] {
  const byte = (index: number) => (index < size - 1 && text.charCodeAt(index)) || 0;
  return Array.from({ length: Math.ceil(size / 4) }, (_, word) =>
    [3, 2, 1, 0].reduce((value, index) => value * 256 + byte(word * 4 + index), 0),
  );
}
