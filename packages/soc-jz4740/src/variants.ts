import type { Register } from '@sdk/core';
import { CLKGR, OPCR } from './registers.js';

export interface Gate {
  readonly id: number;
  readonly symbol: string;
  readonly register: Register;
  readonly bit: number;
  /** The value of that bit while the clock runs. */
  readonly runsAt: 0 | 1;
  readonly parent?: Gate;
}

export interface ClockGenerator {
  /** The `clock-names` of its two oscillators. */
  readonly inputs: readonly string[];
  readonly clockCount: number;
  /** Those of the USB port. No other clock is switched. */
  readonly gates: readonly Gate[];
}

export const JZ4740_UDC: Gate = { id: 14, symbol: 'JZ4740_CLK_UDC', register: OPCR, bit: 6, runsAt: 1 };
export const JZ4770_OTG: Gate = { id: 25, symbol: 'JZ4770_CLK_OTG', register: CLKGR, bit: 2, runsAt: 0 };
export const JZ4770_OTG_PHY: Gate = {
  ...{ id: 45, symbol: 'JZ4770_CLK_OTG_PHY', register: OPCR, bit: 7, runsAt: 1 },
  parent: JZ4770_OTG,
};

export const JZ4740_CGU: ClockGenerator = { inputs: ['ext', 'rtc'], clockCount: 23, gates: [JZ4740_UDC] };
export const JZ4770_CGU: ClockGenerator = {
  inputs: ['ext', 'osc32k'],
  clockCount: 49,
  gates: [JZ4770_OTG, JZ4770_OTG_PHY],
};

/** Of 32 interrupts each. */
export const INTC_BANKS = { jz4740: 1, jz4770: 2 };
