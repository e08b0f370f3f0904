import type { DeviceTree } from '@sdk/dt';
import { assemble, describeBoard } from '@sdk/run';
import { wiringTemplate } from '@sdk/wiring/file';
import type { BootOptions } from './board.js';
import { pluginsOf } from './plugins.js';

export { parseWiring, wiringJsonSchema, type WiringFile } from '@sdk/wiring/file';

/** A commented wiring file that says what the tree says, for a person to correct from the schematic. */
export function startingWiring(
  tree: DeviceTree,
  options: Pick<BootOptions, 'chips' | 'plugins' | 'firmware'> = {},
): string {
  return wiringTemplate(assemble(describeBoard(tree, pluginsOf(options), options.firmware)).run);
}
