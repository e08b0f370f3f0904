import type { Bits } from '@sdk/core';

const [GPR1, GPR12, GPR14] = [0x04, 0x30, 0x38];

/** What the IOMUXC's general purpose registers do to the controller and its PHY. */
export const GPR_BITS = {
  deviceType: { offset: GPR12, bit: 12, width: 4 },

  // The i.MX6.
  refClockEnable: { offset: GPR1, bit: 16 },
  phyPowerDown: { offset: GPR1, bit: 18 },
  /** Only on the QuadPlus. */
  softReset: { offset: GPR1, bit: 29 },
  ltssmEnable: { offset: GPR12, bit: 10 },

  // The i.MX8M.
  followsClkreq: { offset: GPR14, bit: 9 },
  overridesClkreq: { offset: GPR14, bit: 10 },
  clkreqLevel: { offset: GPR14, bit: 11 },
  phyPowerOff: { offset: GPR14, bit: 17 },
  phyCommonReleased: { offset: GPR14, bit: 18 },
  phyAuxEnable: { offset: GPR14, bit: 19 },
  refClockSource: { offset: GPR14, bit: 24, width: 2 },
} as const satisfies Record<string, Bits>;

export const ROOT_PORT = 4;
export const REF_CLOCK_SOURCE = { pad: 2, internal: 3 } as const;

/** The i.MX8M's PHY. */
export const PHY_BITS = {
  drivesPad: { offset: 0x184, bit: 0 },
  padTakesInternalClock: { offset: 0x188, bit: 3 },
  pllDone: { offset: 0x1d4, bit: 0, width: 2 },
} as const satisfies Record<string, Bits>;

export const PLL_DONE = 3;
