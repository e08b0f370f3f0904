import { listOf } from '@sdk/core';
import { closestName } from '@sdk/dt';
import type * as z from 'zod/mini';
import type { Problem } from '../wiring-file.js';

type Issue = z.core.$ZodIssue;
type Path = readonly PropertyKey[];

const KINDS: Readonly<Record<string, string>> = {
  array: 'a list',
  object: 'a mapping of keys to values',
  record: 'a mapping of keys to values',
  string: 'text',
  number: 'a whole number',
  int: 'a whole number',
};

/** The keys that each mapping takes, by the key or list that holds it. */
const KEYS: Readonly<Record<string, readonly string[]>> = {
  top: ['version', 'rails', 'usb', 'hubs', 'pcie', 'fans', 'absent', 'expect'],
  usb: [
    'name',
    'controller',
    'ports',
    'role',
    'vbus',
    'power',
    'over-current',
    'hub-reset',
    'id-detect',
    'vbus-detect',
    'device',
  ],
  pcie: ['name', 'port', 'lanes', 'power', 'perst', 'card'],
  fans: ['polarity'],
  power: ['rail', 'gpio', 'line', 'active'],
};

function keysAt(path: Path): readonly string[] {
  const [section] = path;
  return (
    KEYS[
      section === undefined
        ? 'top'
        : path.length === 2 && section !== 'rails' && section !== 'hubs'
          ? String(section)
          : 'power'
    ] ?? []
  );
}

const valueAt = (data: unknown, path: Path): unknown =>
  path.reduce((value, key) => (value as Record<PropertyKey, unknown> | undefined)?.[key], data);

function suggestion(word: string, choices: readonly string[]): string {
  const near = closestName(word, choices);
  return near ? `did you mean ${near}?` : `use ${listOf(choices, 'or')}`;
}

export const hintForWiringKey = (key: string, path: Path) => suggestion(key, keysAt(path));

/** Says in plain words what the schema objects to. */
export function problemsOf(
  issues: readonly Issue[],
  data: unknown,
  hintForKey: (key: string, path: Path) => string,
  base: Path = [],
): Problem[] {
  const problems = issues.flatMap((issue): Problem[] => {
    const path = [...base, ...issue.path];
    const value = valueAt(data, path);
    const subject = path.length === 0 ? 'the file' : `"${String(path.findLast((key) => typeof key === 'string'))}"`;
    if (value === undefined) return [{ path, message: `${subject} is missing`, isMissing: true }];

    switch (issue.code) {
      case 'unrecognized_keys':
        return issue.keys.map((key) => ({
          path: [...path, key],
          isKey: true,
          message: `"${key}" is not a key here`,
          hint: hintForKey(key, path),
        }));
      case 'invalid_union':
        return problemsOf(likeliest(issue.errors), data, hintForKey, path);
      case 'invalid_value': {
        const choices = issue.values.map(String);
        const more = choices[0] === 'always-on' || choices[0] === 'none' ? ['{ gpio, line, active }'] : [];
        const word = JSON.stringify(value);
        return [
          {
            path,
            message: `${subject} cannot be ${word}`,
            hint: suggestion(word.replaceAll('"', ''), [...choices, ...more]),
          },
        ];
      }
      case 'invalid_type':
        return [{ path, message: `${subject} must be ${KINDS[issue.expected] ?? issue.expected}` }];
      case 'too_small':
        return [{ path, message: `${subject} must not be ${Array.isArray(value) ? 'empty' : 'negative'}` }];
      case 'too_big':
        return [{ path, message: `${subject} has more than ${issue.maximum} entries` }];
      default:
        return [{ path, message: `${subject} is not valid` }];
    }
  });
  // A misspelt key is also a missing one, which is the same mistake.
  const meant = new Set(problems.map(({ hint }) => hint));
  return problems.filter(({ isMissing, path }) => !isMissing || !meant.has(`did you mean ${String(path.at(-1))}?`));
}

/** Of the forms that a value may take, the one that it has the shape of and is nearest to. */
function likeliest(forms: readonly (readonly Issue[])[]): readonly Issue[] {
  const distance = (issues: readonly Issue[]) =>
    issues.reduce((sum, issue) => {
      if (issue.code === 'unrecognized_keys') return sum + issue.keys.length;
      return sum + (issue.path.length > 0 ? 1 : issue.code === 'invalid_value' ? 50 : 100);
    }, 0);
  return forms.toSorted((one, other) => distance(one) - distance(other))[0] ?? [];
}
