import { test } from './conditions.js';
import { FILTERS } from './filters.js';
import type { Machine } from './machine.js';
import { concat, isUnknown, whenKnown, type Status, type Value } from './values.js';

type Builtin = (args: readonly Value[], shell: Machine, name: string) => Status;

const jump: Builtin = ([code], shell, name) => {
  if (name !== 'return' && name !== 'exit' && code !== undefined) return anything([], shell, name);
  const status = code === undefined ? shell.status : whenKnown([code], (text) => text === '0');
  return shell.jump(name as 'return' | 'exit' | 'break' | 'continue', status);
};

const source: Builtin = ([path = ''], shell, name) => {
  if (isUnknown(path)) shell.variables.forgetAll({ ...path, prefix: undefined });
  return isUnknown(path) ? shell.unknown(`\`${name}\``) : shell.source(path);
};

/** It sets the variables that its arguments name, to what we cannot know. */
const reads: Builtin = (args, shell, name) => {
  if (args.some(isUnknown) && name !== 'printf') return anything(args, shell, name);
  const unknown = shell.unknown(`\`${name}\``);
  const names = name !== 'printf' ? args : args[0] === '-v' ? args.slice(1, 2) : [];
  for (const each of names)
    for (const variable of isUnknown(each) ? [] : (each.match(/[a-z_]\w*/gi) ?? [])) shell.assign(variable, unknown);
  shell.print(unknown);
  return unknown;
};

/** It may change any variable, or how the rest is read. */
const anything: Builtin = (_, shell, name) => {
  const unknown = shell.unknown(`\`${name}\``);
  shell.variables.forgetAll(unknown);
  return unknown;
};

const evaluate: Builtin = (args, shell) => {
  const text = concat(args.flatMap((arg) => [arg, ' ']));
  if (!isUnknown(text)) return shell.evaluate(text);
  const [, name] = /^(\w+)\+?=/.exec(text.prefix ?? '') ?? [];
  const unknown = { ...text, prefix: undefined };
  if (name) shell.assign(name, unknown);
  else shell.variables.forgetAll(unknown);
  return unknown;
};

const unset: Builtin = (args, shell, name) => {
  if (args.some(isUnknown)) return anything(args, shell, name);
  for (const each of args as string[]) {
    if (args[0] === '-f') shell.undefine(each);
    else shell.assign(each, undefined);
  }
  return true;
};

const BUILTINS = new Map<string, Builtin>([
  ['[', (args, shell) => whenKnown(args, (...texts) => texts.at(-1) === ']' && test(texts.slice(0, -1), shell))],
  ['test', (args, shell) => whenKnown(args, (...texts) => test(texts, shell))],
  [':', () => true],
  ['true', () => true],
  ['false', () => false],
  ['source', source],
  ['.', source],
  ['eval', evaluate],
  ['unset', unset],
  ['shift', ([count = '1'], shell) => shell.shift(count)],
  [
    'set',
    (args, shell, name) =>
      args.every((arg) => !isUnknown(arg) && /^[-+][euxvo]+$|^pipefail$/.test(arg)) || anything(args, shell, name),
  ],
  ...['return', 'exit', 'break', 'continue'].map((name) => [name, jump] as const),
  ...['read', 'mapfile', 'readarray', 'getopts', 'let', 'printf'].map((name) => [name, reads] as const),
  ...['builtin', 'shopt', 'alias'].map((name) => [name, anything] as const),
]);

/** Follows a command that is no function. No program is run: it cannot set a variable, and its result is unknown. */
export function runCommand(name: string, args: readonly Value[], shell: Machine): Status {
  const builtin = BUILTINS.get(name);
  if (builtin) return builtin(args, shell, name);
  const filter = FILTERS.get(name);
  const input = filter?.readsInput ? (shell.input ?? shell.unknown(`what \`${name}\` reads`)) : '';
  const output = filter && whenKnown([input, ...args], (text = '', ...words) => filter.run(words, text));
  shell.print(output ?? shell.unknown(`the output of \`${name}\``));
  return output !== undefined || shell.unknown(`the result of \`${name}\``);
}
