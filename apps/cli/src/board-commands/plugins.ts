import type { PluginOptions } from '@sdk/board';
import { loadPlugins } from '@sdk/board/node';

export interface PluginFlags {
  readonly plugin?: string[];
  /** Those modules, where they are loaded already. */
  readonly plugins?: PluginOptions['plugins'];
}

export const pluginOptionsFrom = async ({ plugin = [], plugins }: PluginFlags): Promise<PluginOptions> => ({
  plugins: plugins ?? (await loadPlugins(plugin)),
});
