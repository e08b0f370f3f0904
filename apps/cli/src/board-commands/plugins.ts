import type { PluginOptions } from '@sdk/board';
import { loadPlugins } from '@sdk/board/node';

export interface PluginFlags {
  readonly plugin?: string[];
}

export const pluginOptionsFrom = async ({ plugin = [] }: PluginFlags): Promise<PluginOptions> => ({
  plugins: await loadPlugins(plugin),
});
