import { InvalidArgumentError, Option, type Command } from 'commander';
import { withJobsOption } from '../batch/jobs-option.js';
import { collect, TREE_ARGUMENT, withOverlayOption, withTreeOptions } from '../tree-options.js';
import type { BootFlags } from './boot.js';
import type { CheckFlags } from './check.js';
import type { ChipsFlags } from './chips.js';
import type { ExplainFlags } from './explain.js';
import type { FixFlags } from './fix.js';
import type { PinsFlags } from './pins.js';
import type { PluginFlags } from './plugins.js';
import { RECORDERS } from './recorders/index.js';
import type { WhyFlags } from './why.js';
import type { WiringFlags } from './wiring.js';

const A_DAY = 86_400;
const DMESG = "the real board's log, or its devices_deferred, lspci or lsusb -t (repeatable)";

function parseShard(value: string): CheckFlags['shard'] {
  const [index = 0, count = 0] = /^\d+\/\d+$/.test(value) ? value.split('/').map(Number) : [];
  if (index < 1 || index > count) throw new InvalidArgumentError('It must be I/N, with I from 1 to N.');
  return { index, count };
}

function parseSeconds(value: string): number {
  const seconds = Number(value);
  if (!(seconds > 0 && seconds <= A_DAY)) throw new InvalidArgumentError(`It must be above 0, and at most ${A_DAY}.`);
  return seconds;
}

const collectIds = (value: string, previous: string[] = []) => [...previous, ...value.split(',')];

/** Adds the commands that boot a board, and those that say what is known of boards. */
export function addBoardCommands(program: Command): void {
  program.option('--plugin <module>', 'add the chips of a SoC package: its name, folder or file (repeatable)', collect);
  const withPlugins = <Flags>(flags: Flags): Flags & PluginFlags => ({ ...flags, ...program.opts<PluginFlags>() });

  const onTrees = (name: string, description: string) =>
    withOverlayOption(withTreeOptions(program.command(name).description(description)))
      .option(
        '--board-id <id>',
        "the module's or the carrier's EEPROM identity, such as 3767-0005 (repeatable)",
        collect,
      )
      .option('--odmdata <value>', 'ODMDATA, as in a flash configuration: tokens, or a number')
      .option('--pinmux <file>', "the bootloader's pin table");
  const onBoards = (name: string, description: string) =>
    onTrees(name, description)
      .option('--wiring <file>', 'what the schematic says; the tree must match it')
      .option('--config <file>', "the kernel's .config, config.gz or defconfig; what it lacks does not bind");

  const withVerdict = (name: string, description: string) =>
    onBoards(name, description)
      .option('--against <tree>', 'a tree known to work; only findings that it lacks are shown')
      .option('--dmesg <file>', DMESG, collect);

  const boot = withVerdict('boot', 'boot one board, and say what comes up and what does not')
    .argument('<tree>', TREE_ARGUMENT)
    .option('--json', 'print the report as JSON')
    .option('--log', "print the drivers' log as well")
    .option('--kernel <image>', 'also run this arm64 kernel on the models, under QEMU, and compare')
    .option('--initrd <file>', 'an initramfs for that kernel, whose /init runs before its verdict is taken')
    .option('--append <arguments>', "add to that kernel's command line")
    .option('--shell', "put the guest's shell on the terminal: BusyBox, or the /init of --initrd")
    .option('--time-limit <seconds>', 'give up on that kernel after this long', parseSeconds)
    .action(async (tree: string, flags: BootFlags) => (await import('./boot.js')).runBoot(tree, withPlugins(flags)));
  for (const [name, { description }] of Object.entries(RECORDERS)) boot.option(`--${name} <file>`, description);

  withVerdict('why', 'follow one device to the first cause of its trouble')
    .argument('<node>', "a path, a label, a node's name, or the device's name in the kernel log")
    .argument('<tree>', TREE_ARGUMENT)
    .option('--json', 'print the chain as JSON')
    .action(async (node: string, tree: string, flags: WhyFlags) =>
      (await import('./why.js')).runWhy(node, tree, withPlugins(flags)),
    );

  withJobsOption(withVerdict('check', 'print only the findings, for one board or thousands'))
    .argument('[tree...]', `${TREE_ARGUMENT}; by default, the boards in bringup.yaml`)
    .addOption(
      new Option('--format <format>', 'how to print them').choices(['text', 'json', 'sarif', 'github']).default('text'),
    )
    .option('--baseline <file>', 'leave out the findings that this file accepts')
    .addOption(new Option('--write-baseline <file>', "accept today's findings into this file").conflicts('baseline'))
    .option('--disable <ids>', 'switch these findings off (comma-separated, repeatable)', collectIds)
    .option('--fixes', 'try fixes, and give those that work')
    .option('--shard <i/n>', 'check only part I of N of the boards', parseShard)
    .option('--schema', 'print the JSON Schema of bringup.yaml instead')
    .action(async (trees: string[], flags: CheckFlags & { schema?: boolean }) => {
      if (flags.schema) (await import('./project.js')).printProjectSchema();
      else await (await import('./check.js')).runCheck(trees, withPlugins(flags));
    });

  onBoards('fix', 'print a patch of the fixes that were tried and work')
    .argument('<tree>', 'source, or a blob, for which the fixes are an overlay')
    .option('--write', 'apply the patch instead')
    .action(async (tree: string, flags: FixFlags) => (await import('./fix.js')).runFix(tree, withPlugins(flags)));

  onTrees('pins', 'say what each pad, or one, is set to and can do')
    .argument('<tree>', TREE_ARGUMENT)
    .argument('[pin]', "a pin of the board's header by its number, a GPIO such as PA.06, or a pad's name")
    .option('--json', 'print the pins as JSON')
    .action(async (tree: string, pin: string | undefined, flags: PinsFlags) =>
      (await import('./pins.js')).runPins(tree, pin, withPlugins(flags)),
    );

  onTrees('wiring', 'print a starting wiring file, to correct from the schematic')
    .argument('[tree]', TREE_ARGUMENT)
    .option('--schema', 'print the JSON Schema of wiring files instead')
    .action(async (tree: string | undefined, flags: WiringFlags) =>
      (await import('./wiring.js')).runWiring(tree, withPlugins(flags)),
    );

  program
    .command('collect')
    .description('print a script that archives a running board: bringup collect | ssh BOARD sudo sh > board.tar')
    .action(async () => (await import('./collect.js')).runCollect());

  program
    .command('lsp')
    .description('serve findings, hovers and fixes to an editor, on standard input and output')
    // Many editors pass this to every server.
    .addOption(new Option('--stdio').hideHelp())
    .action(async () => (await import('./lsp.js')).runLsp(withPlugins({})));

  program
    .command('explain')
    .description("say what a finding means, or what a board's log shows")
    .argument('[id]', 'as in error[ID]; without it, all are listed')
    .option('--dmesg <file>', DMESG, collect)
    .option('--json', 'print what the log shows as JSON')
    .action(async (id: string | undefined, flags: ExplainFlags) =>
      (await import('./explain.js')).runExplain(id, withPlugins(flags)),
    );

  program
    .command('chips')
    .description('list the chips and blocks that are modelled')
    .option('--json', 'print the list as JSON')
    .action(async (flags: ChipsFlags) => (await import('./chips.js')).runChips(withPlugins(flags)));
}
