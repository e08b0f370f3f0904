import type { Driver, Kernel } from '@sdk/core';
import type { DeviceTree, DtNode } from '@sdk/dt';
import type { ChipDescription, Firmware, Simulator } from '@sdk/sim';
import type { BoardCarrier } from './carrier.js';
import type { ChipMap } from './chip-map.js';
import type { Parts } from './parts.js';
import type { Plugin, VendorKernel } from './plugin.js';
import type { Schematic } from './schematic.js';
import { nodesWith } from './tree/queries.js';

/** The board as Linux will see it, and what is known of its chip and its parts. Nothing has run. */
export interface BoardDescription {
  readonly tree: DeviceTree;
  readonly firmware: Firmware;
  /** Those that are enabled, under enabled parents. */
  readonly enabledNodes: ReadonlySet<DtNode>;
  /** Undefined where the chip is not modelled. */
  readonly chip: ChipDescription | undefined;
  readonly chipMap: ChipMap;
  readonly parts: Parts;
  /** Undefined for a tree that is written for mainline Linux. */
  readonly vendorKernel: VendorKernel | undefined;
  readonly plugins: readonly Plugin[];
}

/** Why a node that has a driver here is assumed all the same. */
export interface Declined {
  readonly reason: string;
  /** Set where that driver can still check the node against the tree. */
  readonly driver?: Driver;
}

/** The record of a board that runs: all that rules can look at. They change none of it. */
export interface Run extends BoardDescription {
  /** The enabled nodes that name a supplier, or try to. */
  readonly consumers: readonly DtNode[];
  readonly schematic: Schematic | undefined;
  readonly sim: Simulator;
  readonly carrier: BoardCarrier;
  readonly kernel: Kernel;
  readonly declined: ReadonlyMap<DtNode, Declined>;
}

/** The enabled nodes that have a property. */
export const enabledWith = ({ tree, enabledNodes }: BoardDescription, property: string): DtNode[] =>
  nodesWith(tree, property).filter((node) => enabledNodes.has(node));
