import type { TegraPcieLane } from '@sdk/pcie-dwc';
import type { ControllerRow } from '../pcie-dwc.js';

export const UNKNOWN = '?';
export const UNUSED = '-';
export const ETHERNET = 'the 10G Ethernet';
/** The owner of all of Tegra186's PCIe lanes, which its driver then shares out among the root ports. */
export const PCIE = 'PCIe';

/** What one setting of ODMDATA does with the lanes of one UPHY. */
export interface LaneTable {
  /** The setting, as a message names it. */
  readonly name: string;
  /** For each lane: `C4`, `usb3-0`, another block, UNUSED or UNKNOWN. */
  readonly owners: readonly string[];
  /** The controllers that it sets up as endpoints. */
  readonly endpoints?: readonly string[];
  /** Those that are known to have no lane, even where the owners are not known. */
  readonly absent?: readonly string[];
  readonly bestGens?: Readonly<Record<string, number>>;
}

/** One value of ODMDATA. */
export interface Odmdata {
  /** As a flash configuration would have it. */
  readonly text: string;
  /** Undefined where the value leaves that UPHY as the BPMP's own tree has it. */
  tableOf(uphy: string): LaneTable | undefined;
  /** The values that differ from it only in that UPHY, the nearest first. */
  alternatives(uphy: string): Odmdata[];
}

/** How one chip's firmware shares its lanes out. */
export interface LaneScheme {
  /** Throws a MalformedOdmdata. */
  parse(value: string): Odmdata;
  /** The stock value of each module, by the part number in the root's `compatible`. */
  readonly defaults: readonly (readonly [module: RegExp, value: string])[];
  /** The UPHY of the SuperSpeed ports, and the lane of each where that is known. */
  readonly usb: { readonly uphy: string; readonly lanes: readonly (number | undefined)[] };
  readonly controllers?: readonly ControllerRow[];
  readonly p2us?: readonly TegraPcieLane[];
  /** On Tegra186, the lanes of each root port, from its first on. They are on the UPHY of the USB ports. */
  readonly portLanes?: readonly (readonly number[])[];
  /** The UPHY that the multi-gigabit Ethernet controllers use. */
  readonly ethernetUphy?: string;
}

/** Lanes in order, from pairs of an owner and how many it has. */
export const lanesOf = (...runs: (string | readonly [owner: string, count: number])[]): string[] =>
  runs.flatMap((run) => (typeof run === 'string' ? run : Array<string>(run[1]).fill(run[0])));

export const laneName = (uphy: string, lane: number): string => `${uphy.toUpperCase()} lane ${lane}`;

/** One block's wish for one lane. */
export interface LaneUse {
  readonly owner: string;
  readonly uphy: string;
  /** Undefined where it is not known which lane the block is on. */
  readonly lane: number | undefined;
  readonly isEndpoint?: boolean;
}

/** Why the block does not get the lane; UNKNOWN where the table does not say, and undefined where it does get it. */
export function refusalOf(table: LaneTable, { owner, uphy, lane, isEndpoint = false }: LaneUse): string | undefined {
  const { name, owners, endpoints = [], absent = [] } = table;
  const holder = lane === undefined ? undefined : owners[lane];
  if (holder === UNKNOWN || (lane === undefined && !owners.includes(owner))) {
    const hasNone = absent.includes(owner) || (owner === ETHERNET && !owners.includes(UNKNOWN));
    return hasNone ? `${name} gives ${owner} no lane` : UNKNOWN;
  }
  if (lane !== undefined && holder !== owner) {
    return holder === UNUSED
      ? `${name} leaves ${laneName(uphy, lane)} unused`
      : `${name} gives ${laneName(uphy, lane)} to ${holder}`;
  }
  if (endpoints.includes(owner) === isEndpoint) return undefined;
  return `${name} sets ${owner} up as ${isEndpoint ? 'a root port' : 'an endpoint'}`;
}
