import { serve } from '@sdk/lsp';
import manifest from '../../package.json' with { type: 'json' };
import { loadBoard } from './board-input.js';
import { pluginOptionsFrom, type PluginFlags } from './plugins.js';

export async function runLsp(flags: PluginFlags): Promise<void> {
  // Standard output is the editor's, and a plug-in may log.
  globalThis.console = new console.Console(process.stderr);
  serve({
    ...(await pluginOptionsFrom(flags)),
    input: process.stdin,
    output: process.stdout,
    version: manifest.version,
    // Warnings become diagnostics, and would fill the editor's log at every key.
    readBoard: async (file, settings, cache) => loadBoard(file, { ...flags, ...settings, say: () => {} }, cache),
  });
}
