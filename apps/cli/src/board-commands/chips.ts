import { modelledChips } from '@sdk/board';
import { stdout } from '../output.js';
import { pluginOptionsFrom, type PluginFlags } from './plugins.js';

export interface ChipsFlags extends PluginFlags {
  readonly json?: boolean;
}

export async function runChips({ json, ...flags }: ChipsFlags): Promise<void> {
  const chips = modelledChips(await pluginOptionsFrom(flags));
  if (json) return stdout.write(`${JSON.stringify({ schemaVersion: 1, chips }, null, 2)}\n`);
  for (const { name, compatible, drivers } of chips) {
    stdout.write(`${name} (${compatible.join(', ')})\n  ${drivers.join(', ')}\n`);
  }
  stdout.write('\nOn any chip, a node with no driver here is assumed, and only what the tree shows is checked.\n');
}
