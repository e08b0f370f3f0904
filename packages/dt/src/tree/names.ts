import { LIMITS } from '../limits.js';

export const LABEL = /^[A-Za-z_]\w*$/;

export const isPhandleName = (name: string) => name === 'phandle' || name === 'linux,phandle';

export const isValidPhandle = (value: number) => value !== 0 && value !== 0xffffffff;

/** Why `name` cannot name a node or a property, if it cannot. */
export function nameProblem(kind: 'node' | 'property', name: string): string | undefined {
  if (name === '') return `a ${kind} name cannot be empty`;
  if (name.length > LIMITS.nameLength)
    return `a ${kind} name is longer than the limit of ${LIMITS.nameLength} characters`;
  const bad = (kind === 'node' ? /[^\w,.+@-]/ : /[^\w,.+*#?-]/).exec(name);
  if (bad) return `'${bad[0]}' is not allowed in the ${kind} name '${name}'`;
  if (name.indexOf('@') !== name.lastIndexOf('@')) return `the node name '${name}' has more than one '@'`;
  return undefined;
}

/** The engine's own copy of a string, which it compares with other such copies and with literals by address. */
export function internalize(name: string): string {
  const holder = Object.create(null) as Record<string, true>;
  holder[name] = true;
  return Object.keys(holder)[0]!;
}

/** Lists longer than this get an index; a scan is quicker for the rest. */
export const SCAN_LIMIT = 48;

/** Finds the first item of each name in a long list that only grows at its end. */
export class NameIndex<Item extends Record<Key, string>, Key extends string = 'name'> {
  private readonly byName = new Map<string, Item>();
  private indexed = 0;

  constructor(private readonly key: Key) {}

  find(items: readonly Item[], name: string): Item | undefined {
    for (; this.indexed < items.length; this.indexed++) {
      const item = items[this.indexed]!;
      if (!this.byName.has(item[this.key])) this.byName.set(item[this.key], item);
    }
    return this.byName.get(name);
  }
}
