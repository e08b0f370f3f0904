import { Option, type Command } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { withJobsOption } from '../batch/jobs-option.js';
import { TREE_ARGUMENT, withOverlayOption, withTreeOptions } from '../tree-options.js';
import type { CompileFlags } from './compile.js';
import type { DecompileFlags } from './decompile.js';
import type { DiffFlags } from './diff.js';
import { withDtcFlags } from './dtc-flags.js';

const KEEP_PHANDLES = "let no overlay replace a phandle of the base, like Linux 6.12's fdtoverlay";

/** Adds `compile`, `decompile` and `diff`. */
export function addTreeCommands(program: Command, args = process.argv.slice(2)): void {
  const compile = program
    .command('compile')
    .description('turn source into blobs, byte for byte as cpp and dtc do')
    .argument('[tree...]', TREE_ARGUMENT)
    .addOption(
      new Option('-o, --output <file>', 'write the one blob here (default: standard output)').conflicts('outDir'),
    )
    .option('--out-dir <dir>', "write each blob here, keeping its input's path relative to the current folder")
    .option('-@, --symbols', 'record labels in __symbols__, so that overlays can be applied')
    .option('--keep-phandles', KEEP_PHANDLES);
  withDtcFlags(withJobsOption(withOverlayOption(withTreeOptions(compile)))).action(
    async (trees: string[], flags: CompileFlags) => (await import('./compile.js')).runCompile(trees, flags),
  );

  const decompile = program
    .command('decompile')
    .description('print a tree as readable source')
    .argument('<tree>', TREE_ARGUMENT)
    .option('-o, --output <file>', 'write the source here (default: standard output)')
    .option('--keep-phandles', KEEP_PHANDLES);
  withOverlayOption(withTreeOptions(decompile)).action(async (tree: string, flags: DecompileFlags) =>
    (await import('./decompile.js')).runDecompile(tree, flags),
  );

  const diff = program
    .command('diff')
    .description('show what differs between two trees, whatever their order and phandle numbers')
    .argument('<a>', TREE_ARGUMENT)
    .argument('<b>', 'the tree to compare it with')
    .option('--json', 'print the differences as JSON');
  withTreeOptions(diff).action(async (a: string, b: string, flags: DiffFlags) =>
    (await import('./diff.js')).runDiff(a, b, flags),
  );

  // The program's own flags may stand anywhere, but after `compile`, -V is dtc's. The other two are kept.
  if (args.find((word) => program.commands.some((command) => command.name() === word)) === 'compile') {
    program.enablePositionalOptions();
    compile.version(manifest.version, '--version').addOption(new Option('--plugin <module>').hideHelp());
  }
}
