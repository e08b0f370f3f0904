import type { Service } from '@sdk/core';
import type { Simulator } from '@sdk/sim';

/** IDs, each alone or as the first and last of a run. */
export type IdList = readonly (number | readonly [first: number, last: number])[];

export const isListed = (list: IdList | undefined, id: number): boolean =>
  !!list?.some((entry) => (typeof entry === 'number' ? entry === id : id >= entry[0] && id <= entry[1]));

/** The IDs that a chip's firmware knows: all up to the highest of each kind, unless gaps or names are given. */
export interface BpmpVariant {
  readonly lastClock: number;
  readonly lastReset: number;
  readonly lastPowerDomain: number;
  readonly clockGaps?: IdList;
  readonly resetGaps?: IdList;
  /** By ID. A domain without a name does not exist. */
  readonly powerDomainNames?: Readonly<Record<number, string>>;
  /** The DRAM, whose clock the firmware keeps running. */
  readonly memory?: {
    readonly clock: number;
    /** The rates that it can run at, slowest first. */
    readonly rates: readonly number[];
    /** The bytes that it moves in one cycle. Given where the firmware has a bandwidth manager. */
    readonly bytesPerCycle?: number;
  };
}

/** Gives the words of the reply, or a firmware error as a plain number. */
export type RequestHandler = (payload: readonly number[]) => readonly number[] | number;

/** A firmware clock's rate at boot, and how it rounds requests. */
export interface ClockBehaviour {
  /** The rate at boot. */
  readonly hz: number;
  /** The rate that a request gives. Exactly what was asked for, unless given. */
  readonly round?: (hz: number) => number;
  /** The IDs of the clocks that it can be switched between, starting on the first. Its rate does not follow theirs. */
  readonly parents?: readonly number[];
}

/** What the subsystems of a chip add to its firmware: the rates of their clocks, and their own kinds of request. */
export const BPMP_FIRMWARE: Service<
  { readonly clocks: Map<number, ClockBehaviour>; readonly handlers: Map<number, RequestHandler> },
  Simulator
> = { name: 'tegra-bpmp.firmware', create: () => ({ clocks: new Map(), handlers: new Map() }) };
