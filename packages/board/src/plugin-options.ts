import type { Plugin } from '@sdk/run';
import type { ChipDescription } from '@sdk/sim';

/** What a program adds to the built-in chips and rules. Its own are tried first. */
export interface PluginOptions {
  readonly plugins?: readonly Plugin[];
  /** Short for a plug-in that has only chips. */
  readonly chips?: readonly ChipDescription[];
}

export const ownPlugins = ({ chips, plugins = [] }: PluginOptions): Plugin[] => [{ chips }, ...plugins];
