import { Command, CommanderError } from 'commander';
import { inspect } from 'node:util';
import manifest from '../package.json' with { type: 'json' };
import { addBoardCommands } from './board-commands/index.js';
import { EXIT } from './exit.js';
import { stderr, stdout } from './output.js';
import { addTreeCommands } from './tree-commands/index.js';

export async function main(): Promise<void> {
  const program = new Command('bringup')
    .description('Boot a device tree on simulated silicon, and learn what fails, at which line, and how to fix it.')
    .version(manifest.version)
    .configureOutput({
      writeOut: (text) => stdout.write(text),
      writeErr: (text) => stderr.writeLine(text.replace(/\n$/, '')),
    })
    .exitOverride();
  addBoardCommands(program);
  addTreeCommands(program);

  try {
    await program.parseAsync();
  } catch (error) {
    if (error instanceof CommanderError) {
      process.exitCode = error.exitCode === 0 ? EXIT.clean : EXIT.unusable;
    } else {
      const isBadInput = error instanceof Error && ['UsageError', 'DtError', 'QemuError'].includes(error.name);
      // Anything else is a fault of ours, and must not pass for a verdict on the board.
      stderr.writeLine(isBadInput ? error.message : inspect(error));
      process.exitCode = EXIT.unusable;
    }
  }
}
