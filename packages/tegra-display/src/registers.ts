import { bit, field, register, type Register } from '@sdk/core';

// The manuals number these registers in words.
const word = (index: number) => index * 4;

// The MIPI calibration block.

export const CAL_CONTROL = register('MIPI_CAL_CTRL', word(0x00), {
  start: bit(0, 'strobe'),
  clockOverride: bit(4),
  prescale: field(25, 24),
  noiseFilter: field(29, 26),
});
export const CAL_STATUS = register('MIPI_CAL_STATUS', word(0x02), { active: bit(0, 'ro'), done: bit(16, 'w1c') });
export const BIAS_CLAMP = register(
  'MIPI_BIAS_PAD_CFG0',
  word(0x16),
  { reference: bit(0), poweredDown: bit(1) },
  { reset: 2 },
);
export const BIAS_DRIVE = register('MIPI_BIAS_PAD_CFG1', word(0x17), { up: field(10, 8), down: field(18, 16) });
export const BIAS_REGULATOR = register(
  'MIPI_BIAS_PAD_CFG2',
  word(0x18),
  { poweredDown: bit(1), auxLevel: field(6, 4), clampLevel: field(18, 16) },
  { reset: 2 },
);

const DATA_LANES = { termination: field(4, 0), pullUp: field(12, 8), pullDown: field(20, 16), select: bit(21) };
const CLOCK_LANE = { pullUp: field(4, 0), pullDown: field(12, 8), select: bit(21) };

export const dataLanes = (index: number): Register<typeof DATA_LANES> =>
  register(`MIPI_CAL_CONFIG[${index}]`, word(index), DATA_LANES);
export const clockLane = (index: number): Register<typeof CLOCK_LANE> =>
  register(`MIPI_CAL_CONFIG_2[${index}]`, word(index), CLOCK_LANE);

// The DSI host.

export const DSI_WRITE_DATA = register('DSI_WR_DATA', word(0x0a), { data: field(31, 0, 'strobe') });
export const DSI_POWER = register('DSI_POWER_CONTROL', word(0x0b), { enable: bit(0) });
/** `host` sends what has been written, and falls when it has gone. */
export const DSI_TRIGGER = register('DSI_TRIGGER', word(0x13), { host: bit(1) });
export const DSI_PADS = register(
  'DSI_PAD_CONTROL_0',
  word(0x4b),
  { dataOff: field(3, 0), clockOff: bit(8), dataPulledDown: field(19, 16), clockPulledDown: bit(24) },
  { reset: 0x010f_010f },
);
export const DSI_FIFO_WORDS = 64;

/** The first word of a packet. A short packet's `data` is its two bytes; a long one's, its length. */
export const DSI_HEADER = register('DSI header', 0, { type: field(5, 0), channel: field(7, 6), data: field(23, 8) });
export const DCS_WRITE = { bare: 0x05, withParameter: 0x15, long: 0x39 } as const;
