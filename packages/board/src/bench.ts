import type { Device, Kernel } from '@sdk/core';
import type { DeviceTree, DtNode } from '@sdk/dt';
import type { ChipDescription, Simulator } from '@sdk/sim';
import type { Binding } from './binding.js';
import type { BoardCarrier } from './carrier.js';
import type { ChipMap } from './chip-map.js';
import { nodesWith } from './tree-queries.js';
import type { Schematic } from './wiring/schematic.js';
import type { Check } from './wiring/watch.js';

/** A board on the bench: all that stand-ins and rules can look at. */
export interface Bench {
  readonly tree: DeviceTree;
  /** Those that are enabled, under enabled parents. */
  readonly enabledNodes: ReadonlySet<DtNode>;
  /** Those of them that name a supplier, or try to. */
  readonly consumers: readonly DtNode[];
  readonly chip: ChipDescription | undefined;
  readonly chipMap: ChipMap;
  readonly schematic: Schematic | undefined;
  readonly wiringChecks: Check[];
  readonly sim: Simulator;
  readonly carrier: BoardCarrier;
  readonly kernel: Kernel;
  readonly binding: Binding;
}

/** The enabled nodes that have a property. */
export const enabledWith = ({ tree, enabledNodes }: Bench, property: string): DtNode[] =>
  nodesWith(tree, property).filter((node) => enabledNodes.has(node));

export const ASSUMED = 'assumed';

/** Whether the device has no driver here, and only stands in for one. */
export const isAssumed = (device: Device | undefined): boolean => device?.driver?.name === ASSUMED;

export const isDown = ({ status }: Device): boolean => status === 'failed' || status === 'deferred';
