import { DtError, type SourceLocation } from '@sdk/dt';
import {
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  LineCounter,
  parseDocument,
  visit,
  type Document,
  type Pair,
  type YAMLMap,
} from 'yaml';
import type * as z from 'zod/mini';
import type { Problem } from '../wiring-file.js';
import { problemsOf } from './schema-errors.js';

/** A versioned YAML format. */
export interface YamlFormat<Data> {
  /** As in "a wiring file". */
  readonly noun: string;
  readonly version: number;
  readonly schema: z.ZodMiniType<Data>;
  /** What to say of a key that the mapping at `path` does not take. */
  readonly hintForKey: (key: string, path: readonly PropertyKey[]) => string;
}

/** A valid file, and the way back from its values to their lines. */
export interface YamlFile<Data> {
  readonly data: Data;
  readonly locate: (place: Pick<Problem, 'path' | 'isKey'>) => SourceLocation;
  readonly errorFor: (problems: readonly Problem[]) => DtError;
}

const PASTED_CHARACTERS: Readonly<Record<string, string>> = {
  '\u00a0': 'a non-breaking space',
  '\u2018': 'a curly quote',
  '\u2019': 'a curly quote',
  '\u201c': 'a curly quote',
  '\u201d': 'a curly quote',
  '\u2013': 'an en dash',
};

/** Reads YAML that a person wrote. Throws a DtError with the line of each mistake, and what to write instead. */
export function parseYamlFile<Data>(source: string, file: string, format: YamlFormat<Data>): YamlFile<Data> {
  const text = source.replace(/^\ufeff/, '').replace(/\r\n?/g, '\n');
  const lines = text.split('\n');
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { lineCounter, prettyErrors: false, uniqueKeys: false });

  const locationOf = ([start = 0, end = start]: readonly number[]): SourceLocation => {
    const { line, col } = lineCounter.linePos(start);
    return { file, line, column: col, length: end - start };
  };
  const errorAt = (diagnostics: DtError['diagnostics']) => new DtError(diagnostics, ({ line }) => lines[line - 1]);
  const errorFor = (problems: readonly Problem[]) =>
    errorAt(
      problems.map((problem) => {
        const location = locationOf(rangeOf(document, problem));
        return { message: problem.message, location, hint: pastedIn(lines[location.line - 1]) ?? problem.hint };
      }),
    );

  const [syntax] = document.errors;
  if (syntax) {
    const location = locationOf(syntax.pos);
    const line = lines[location.line - 1];
    const hint = pastedIn(line) ?? (line?.includes('&{') ? 'write the path without &{ }' : undefined);
    throw errorAt([{ message: syntax.message, location, hint }]);
  }

  const anchors = new Set<string | undefined>();
  visit(document, (_key, node) => {
    if (!isAlias(node)) return void (isNode(node) && anchors.add(node.anchor));
    if (anchors.has(node.source)) return;
    const message = `*${node.source} is an alias with no anchor`;
    throw errorAt([
      { message, location: locationOf(node.range ?? []), hint: 'put quotes around text that starts with *' },
    ]);
  });

  visit(document, {
    // The library's own check compares each key with every other.
    Map(_key, map) {
      for (const pair of map.items) {
        if (!isScalar(pair.key) || pairAt(map, String(pair.key.value)) === pair) continue;
        throw errorAt([{ message: 'Map keys must be unique', location: locationOf(pair.key.range ?? []) }]);
      }
    },
    // What a decoder leaves of bytes in a legacy code page. In a comment it does no harm.
    Scalar(_key, { value, range }) {
      if (typeof value !== 'string' || !value.includes('\ufffd')) return;
      const location = locationOf(range ?? []);
      throw errorAt([{ message: 'this text is not UTF-8', location, hint: 'save the file as UTF-8' }]);
    },
  });

  const data = contentsOf(document, (message) => errorFor([{ path: [], message }]));
  const { version } = (data ?? {}) as { version?: unknown };
  if (typeof version === 'number' && version > format.version) {
    const message = `this is ${format.noun} of version ${version}, and this bringup reads up to version ${format.version}`;
    throw errorFor([{ path: ['version'], message }]);
  }
  const result = format.schema.safeParse(data ?? {});
  if (!result.success) throw errorFor(problemsOf(result.error.issues, data ?? {}, format.hintForKey));
  return { data: result.data, locate: (place) => locationOf(rangeOf(document, place)), errorFor };
}

function contentsOf(document: Document, fail: (message: string) => DtError): unknown {
  const aliased = new Set<string>();
  visit(document, (_key, node) => void (isAlias(node) && aliased.add(node.source)));
  visit(document, {
    // People write `&gpio` as they would in a tree, which to YAML is an anchor on nothing.
    Scalar(_key, scalar) {
      if (scalar.anchor && scalar.value === null && !aliased.has(scalar.anchor)) scalar.value = scalar.anchor;
    },
  });
  try {
    const data: unknown = document.toJS();
    // A section whose entries are all commented out is as good as none.
    const isMapping = typeof data === 'object' && data !== null && !Array.isArray(data);
    return isMapping ? Object.fromEntries(Object.entries(data).filter(([, value]) => value !== null)) : data;
  } catch (error) {
    // Too many aliases.
    if (error instanceof ReferenceError) throw fail(error.message);
    throw error;
  }
}

const pairsByKey = new WeakMap<YAMLMap, Map<PropertyKey | undefined, Pair>>();

/** The first entry of a mapping with this key. */
function pairAt(map: YAMLMap, key: PropertyKey): Pair | undefined {
  const keyOf = (pair: Pair) => (isScalar(pair.key) ? String(pair.key.value) : undefined);
  const pairs = pairsByKey.get(map) ?? new Map(map.items.toReversed().map((pair) => [keyOf(pair), pair]));
  pairsByKey.set(map, pairs);
  return pairs.get(key);
}

/** The text of the value at a path, or of as much of the path as is there. */
function rangeOf(document: Document, { path, isKey }: Pick<Problem, 'path' | 'isKey'>): readonly number[] {
  let node: unknown = document.contents;
  let range: readonly number[] = isNode(node) ? (node.range ?? []) : [];
  for (const [depth, key] of path.entries()) {
    const pair = isMap(node) ? pairAt(node, key) : undefined;
    node = isSeq(node) ? node.items[Number(key)] : pair?.value;
    const shown = pair && ((isKey && depth === path.length - 1) || !isScalar(node)) ? pair.key : node;
    if (!isNode(shown)) break;
    range = shown.range ?? range;
  }
  return range;
}

function pastedIn(line = ''): string | undefined {
  const name = [...line.replace(/#.*/, '')].map((character) => PASTED_CHARACTERS[character]).find(Boolean);
  return name && `this line has ${name}, as text pasted from a web page often does; type it again`;
}
