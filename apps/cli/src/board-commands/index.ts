import type { Command } from 'commander';
import { withOverlayOption, withTreeOptions } from '../tree-options.js';
import type { BootFlags } from './boot.js';
import { RECORDERS } from './recorders/index.js';

export function addBoardCommands(program: Command): void {
  const boot = withOverlayOption(withTreeOptions(program.command('boot')))
    .description('boot one board, and say what comes up and what does not')
    .argument('<tree>', 'source, blob or /proc/device-tree folder; - is standard input')
    .option('--json', 'print the report as JSON')
    .option('--log', "print the drivers' log as well")
    .action(async (tree: string, flags: BootFlags) => (await import('./boot.js')).runBoot(tree, flags));
  for (const [name, { description }] of Object.entries(RECORDERS)) boot.option(`--${name} <file>`, description);
}
