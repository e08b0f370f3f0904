// The few uses of text tools that flash configurations make. Each gives undefined for any other.
import { regExpOf } from './patterns.js';

type Filter = (args: readonly string[], input: string) => string | undefined;

const byLine = (input: string, edit: (line: string) => string) =>
  input.replace(/([^\n]*)\n|([^\n]+)$/g, (_, ended?: string, last?: string) => `${edit(ended ?? last ?? '')}\n`);

/** One `s` command, with a basic regular expression that has no groups. */
const sed: Filter = (args, input) => {
  const [script = '', ...others] = args[0] === '-e' ? args.slice(1) : args;
  const [command, pattern = '', replacement = '', flags, ...rest] = script.split(script[1] ?? '/');
  if (others.length + rest.length > 0 || command !== 's' || !pattern || (flags !== '' && flags !== 'g'))
    return undefined;
  if (/\\[^.]|.\^(?<!\[\^)|\$./.test(pattern) || /[\\&]/.test(replacement)) return undefined;
  const regExp = regExpOf(
    pattern.replace(/\[[^\]]*\]|[+?(){}|]/g, (token) => (token.length > 1 ? token : `\\${token}`)),
    flags,
  );
  // sed skips an empty match that follows another match.
  if (!regExp || (flags === 'g' && ''.match(regExp))) return undefined;
  return byLine(input, (line) => line.replace(regExp, () => replacement));
};

const awk: Filter = (args, input) => {
  const [, separator, field] = /^(?:-F ?([^\w\s\\]) )?\{ ?print \$([1-9]) ?\}$/.exec(args.join(' ')) ?? [];
  if (!field) return undefined;
  return byLine(
    input,
    (line) => (separator ? line.split(separator) : line.trim().split(/\s+/))[Number(field) - 1] ?? '',
  );
};

const cut: Filter = (args, input) => {
  const [, separator, field] = /^-d ?(.) -f ?([1-9])$/.exec(args.join(' ')) ?? [];
  if (!separator) return undefined;
  return byLine(input, (line) => (line.includes(separator) ? (line.split(separator)[Number(field) - 1] ?? '') : line));
};

const echo: Filter = (args) => {
  const hasNewline = args[0] !== '-n';
  const words = hasNewline ? args : args.slice(1);
  return /^-[neE]+$/.test(words[0] ?? '') ? undefined : words.join(' ') + (hasNewline ? '\n' : '');
};

const ofPath =
  (part: 1 | 2): Filter =>
  ([path = '', ...others]) => {
    const found = others.length === 0 ? /^(?!-)(?:(.*[^/])\/)?([^/]+)$/.exec(path) : undefined;
    return found ? `${found[part] ?? '.'}\n` : undefined;
  };

export const FILTERS = new Map<string, { readonly run: Filter; readonly readsInput: boolean }>([
  ...Object.entries({ sed, awk, cut }).map(([name, run]) => [name, { run, readsInput: true }] as const),
  ...Object.entries({ echo, dirname: ofPath(1), basename: ofPath(2) }).map(
    ([name, run]) => [name, { run, readsInput: false }] as const,
  ),
]);
