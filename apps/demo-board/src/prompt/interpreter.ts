import { printable } from '@sdk/report';
import { DeviceError } from '@sdk/core';
import { Failure, unknown, UsageError } from '../errors.js';
import { nameOf, takes, type Command } from './command.js';
import { driverCommands, queryCommands } from './commands/devices.js';
import { gpioCommands } from './commands/gpio.js';
import { portCommands } from './commands/ports.js';
import { pwmCommand } from './commands/pwm.js';
import { registerCommands } from './commands/registers.js';
import type { Session } from './session.js';
import { quoted, wordsOf } from './values.js';

const help: Command = {
  usage: 'help [COMMAND]',
  summary: 'list the commands, or say more about one',
  complete: (_, args) => (args.length > 0 ? [] : COMMANDS.map(nameOf)),
  run({ out }, name?: string) {
    if (name === undefined) {
      out.table(COMMANDS.map(({ usage, summary }) => [usage, summary]));
      out.line();
      return out.line('A NODE is a label, a name such as usb@3610000, or a path. Tab completes.');
    }
    const { usage, summary, details = [] } = commandNamed(name);
    out.line(usage, out.style.bold);
    for (const line of [summary, ...details]) out.line(`  ${line}`);
  },
};

const quit: Command = {
  usage: 'quit',
  summary: 'leave, as Ctrl-D does',
  run: (session) => void (session.isOver = true),
};

export const COMMANDS: readonly Command[] = [
  ...queryCommands,
  ...portCommands,
  ...registerCommands,
  ...gpioCommands,
  pwmCommand,
  ...driverCommands,
  help,
  quit,
];

const ALIASES = new Map([
  ['exit', 'quit'],
  ['?', 'help'],
  ['ls', 'devices'],
  ['dmesg', 'log'],
]);

function commandNamed(name: string): Command {
  const command = COMMANDS.find((each) => nameOf(each) === (ALIASES.get(name) ?? name));
  if (!command) throw unknown('command', name, COMMANDS.map(nameOf), 'help lists them');
  return command;
}

/** Runs one line. Throws a UsageError if it makes no sense, and a Failure if the board refuses. */
export function execute(session: Session, line: string): void {
  const [name, ...args] = wordsOf(line);
  if (name === undefined) return;
  const command = commandNamed(name);
  if (!takes(command, args.length)) throw new UsageError(`usage: ${command.usage}`);
  try {
    command.run(session, ...args);
  } catch (error) {
    throw DeviceError.is(error) ? new Failure(`${error.message} (${error.errno})`) : error;
  }
}

/** What the last word of a line may become, and that word, as `readline` wants them. */
export function complete(session: Session, line: string): [choices: string[], word: string] {
  const [, before = '', word = ''] = /^((?:\s*(?:"[^"]*"|[^\s"]+)\s)*\s*)(.*)$/.exec(line) ?? [];
  try {
    const [name, ...args] = wordsOf(before);
    const known = name === undefined ? COMMANDS.map(nameOf) : (commandNamed(name).complete?.(session, args) ?? []);
    const choices = [...new Set(known.map(printable))]
      .map(quoted)
      .filter((choice) => choice.toLowerCase().startsWith(word.toLowerCase()));
    return [choices.map((choice) => (choices.length > 1 || choice.endsWith('=') ? choice : `${choice} `)), word];
  } catch (error) {
    if (error instanceof UsageError) return [[], word];
    throw error;
  }
}
