import type { DeviceTree } from '@sdk/dt';
import { bootWith, buildWith, type Board, type BootOptions, type BuiltBoard } from './board.js';
import { BUILT_INS } from './built-ins/all.js';

/** Boots a tree on the silicon that its root `compatible` names, with a stock device in every host port and slot. */
export function boot(tree: DeviceTree, options: BootOptions = {}): Board {
  return bootWith(BUILT_INS, tree, options);
}

/** All that `boot` does before the first driver runs, for those who run another kernel on the same hardware. */
export function buildBoard(tree: DeviceTree, options: Omit<BootOptions, 'beforeBoot'> = {}): BuiltBoard {
  return buildWith(BUILT_INS, tree, options);
}
