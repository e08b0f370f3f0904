import type { DeviceTree } from '@sdk/dt';
import { bootWith, type Board, type BootOptions } from './board.js';
import { COMMON } from './built-ins/common.js';
import { ON_DEMAND } from './built-ins/on-demand.js';

export { findNode, findPin } from '@sdk/run';

/** Gives what the main entry point's `boot` gives, and loads only the chips that the tree names. */
export async function boot(tree: DeviceTree, options: BootOptions = {}): Promise<Board> {
  const nodes = tree.nodesByProperty().get('compatible') ?? [];
  const names = [...new Set(nodes.flatMap(({ compatible }) => compatible))];
  const named = ON_DEMAND.filter(({ compatible }) => names.some((name) => compatible.test(name)));
  const chips = await Promise.all(named.map(({ load }) => load()));
  return bootWith([...chips, ...COMMON], tree, options);
}
