import type { DeviceTree } from '@sdk/dt';
import { assemble, type AssemblyOptions } from '../assemble.js';
import { wiringTemplate } from './file/template.js';

export { parseWiring } from './file/parse.js';
export { wiringJsonSchema } from './file/schema.js';
export type { WiringFile } from './wiring-file.js';

/** A commented wiring file that says what the tree says, for a person to correct from the schematic. */
export function startingWiring(tree: DeviceTree, options: Pick<AssemblyOptions, 'chips'> = {}): string {
  return wiringTemplate(assemble(tree, options));
}
