import type { Flag, PllBase, SourceRegister } from './registers.js';

/** A PLL's registers and limits. */
export interface Pll {
  readonly base: PllBase;
  readonly lock: Flag;
  /** The lock bit stays low without it. */
  readonly lockDetector: Flag;
  /** Holds the analogue part powered down. */
  readonly iddq?: Flag;
  /** The divider for each value of `p`. */
  readonly dividers: readonly number[];
  /** The range in which the oscillator locks, in megahertz. */
  readonly vco: readonly [number, number];
  /** What it is set to first, and for good unless it is `tunable`. */
  readonly hz: number;
  readonly tunable?: boolean;
  /** The bootloader starts it, and nothing may stop it. */
  readonly runsFromBoot?: boolean;
}

/** A module clock's parent selector and divider. */
export interface Mux {
  readonly register: SourceRegister;
  /** By the value that selects each. */
  readonly parents: Readonly<Record<number, string>>;
  /** Which way the divisor is rounded; `none` where the divisor belongs to another clock. */
  readonly rounding: 'up' | 'down' | 'none';
  /** The parent and rate that the driver starts it with. */
  readonly initial: readonly [parent: string, hz?: number];
}

/** How one clock is made. With none of `hz`, `pll`, `mux` and `parent`, its source is not modelled. */
export interface ClockRecipe {
  readonly hz?: number;
  readonly pll?: Pll;
  readonly mux?: Mux;
  readonly parent?: string;
  readonly divideBy?: number;
  /** A request for a rate is passed on to the parent. */
  readonly tunesParent?: boolean;
  /** Its line in the enable banks, which several clocks may share. */
  readonly gate?: number;
  /** A gate outside the banks. */
  readonly output?: Flag;
}

/** One clock of a chip, with its number in the tree. */
export interface CarClock extends ClockRecipe {
  readonly id: number;
  readonly name: string;
}

/** A PLL's input, feedback and output dividers. */
export interface PllSetting {
  readonly m: number;
  readonly n: number;
  readonly p: number;
}

export function vcoIsInRange({ vco: [lowest, highest] }: Pll, referenceHz: number, { m, n }: PllSetting): boolean {
  const megahertz = (referenceHz * n) / m / 1e6;
  return megahertz >= lowest && megahertz <= highest;
}

export function pllRate({ dividers }: Pll, referenceHz: number, { m, n, p }: PllSetting): number {
  const divider = dividers[p];
  return m && divider ? Math.floor((referenceHz * n) / (m * divider)) : 0;
}

/** The setting that comes nearest to `hz`, of those at which the PLL locks. */
export function pllSettingFor(pll: Pll, referenceHz: number, hz: number): PllSetting {
  const { fields } = pll.base;
  let best = { m: 0, n: 0, p: 0 };
  let leastError = Infinity;
  for (const [p, divider] of pll.dividers.entries()) {
    const vcoHz = Math.min(Math.max(hz * divider, pll.vco[0] * 1e6), pll.vco[1] * 1e6);
    // The phase detector needs at least 1 MHz.
    for (let m = 1; m <= Math.min(fields.m.max, referenceHz / 1e6) && leastError > 0; m++) {
      const setting = { m, n: Math.round((vcoHz * m) / referenceHz), p };
      if (setting.n > fields.n.max || !vcoIsInRange(pll, referenceHz, setting)) continue;
      const error = Math.abs(pllRate(pll, referenceHz, setting) - hz);
      if (error < leastError) [best, leastError] = [setting, error];
    }
  }
  return best;
}

export const dividedRate = (parentHz: number, divisor: number): number => Math.ceil((parentHz * 2) / (divisor + 2));

export function divisorFor({ rounding, register }: Mux, parentHz: number, hz: number): number {
  const halves = (rounding === 'up' ? Math.ceil : Math.floor)((parentHz * 2) / hz);
  return Math.min(Math.max(halves - 2, 0), register.fields.divisor.max);
}
