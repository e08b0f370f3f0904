import { Command, CommanderError } from 'commander';
import { EXIT, Failure } from './errors.js';
import { Output } from './output.js';
import { runPrompt, type PromptFlags } from './prompt/run-prompt.js';
import { listScenarios, runScenarios } from './scenarios/index.js';
import type { StoryOptions } from './scenarios/story.js';

// npm runs a script at the root of the repository, but paths are from where the user is.
const { npm_lifecycle_event: script, INIT_CWD: typedIn } = process.env;
if (script === 'demo' && typedIn) process.chdir(typedIn);

// `… | head` closes the pipe early, which is not an error.
process.stdout.on('error', (error: NodeJS.ErrnoException) => (error.code === 'EPIPE' ? process.exit() : fail(error)));

const out = new Output((text) => process.stdout.write(text), process.stdout.isTTY && process.stdout.hasColors());
const repeated = (value: string, earlier: readonly string[] = []) => [...earlier, value];

const program = new Command('npm run demo --')
  .description('Runs narrated scenarios on simulated boards. Each checks what it says.')
  .exitOverride()
  .argument('[scenario]', 'a name, or "all"; without one, they are listed')
  .option('--serve', 'with usbip: keep serving until Ctrl-C')
  .action((name: string | undefined, flags: StoryOptions) =>
    name === undefined && !flags.serve ? listScenarios(out) : runScenarios(name, flags, out),
  );

program
  .command('prompt')
  .description('boot a tree, and take commands from the keyboard, a script or a pipe')
  .argument('[tree]', 'source, a blob, or the name of a demo board', 'devkit')
  .option('--script <file>', 'run the commands in this file, and stop at the first that fails')
  .option('-I, --include <dir>', 'search this folder for includes (repeatable)', repeated)
  .option('--overlay <file>', 'apply an overlay (repeatable, in order)', repeated)
  .option('--wiring <file>', 'what the schematic says, as for `bringup boot`')
  .option('--plugin <name>', 'add the chips of this package, folder or file (repeatable)', repeated)
  .action((tree: string, flags: PromptFlags) => runPrompt(tree, flags, out));

program
  .command('linux')
  .description('boot a real kernel on the demo board, and put its shell on the terminal')
  .option('--kernel <image>', 'an arm64 Image; by default, the one that `npm run kernel` built')
  .action(async (flags: { kernel?: string }) => (await import('./scenarios/linux.js')).runLinux(flags.kernel, out));

function fail(error: unknown): void {
  if (error instanceof CommanderError) return void (process.exitCode = error.exitCode && EXIT.unusable);
  const isExpected = error instanceof Error && ['Failure', 'UsageError', 'DtError', 'QemuError'].includes(error.name);
  console.error(isExpected ? error.message : error);
  process.exitCode = error instanceof Failure ? EXIT.failed : EXIT.unusable;
}

await program.parseAsync().catch(fail);
