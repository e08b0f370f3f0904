import type { DeviceTree } from '@sdk/dt';
import { assemble, describeBoard } from '@sdk/run';
import { wiringTemplate } from '@sdk/wiring/file';
import { pluginsOf, type PluginOptions } from './plugins.js';

export { parseWiring, wiringJsonSchema, type WiringFile } from '@sdk/wiring/file';

/** A commented wiring file that says what the tree says, for a person to correct from the schematic. */
export function startingWiring(tree: DeviceTree, options: PluginOptions = {}): string {
  return wiringTemplate(assemble(describeBoard(tree, pluginsOf(options))).run);
}
