// Edits a property's value as it was typed, so that its macros, comments and layout stay.
import { spliced, syntaxOf, type Span } from './source-text.js';

/** The words between angle brackets. An expression in brackets, or a macro with its arguments, is one. */
export function cellsIn(value: string): Span[] {
  const syntax = syntaxOf(value);
  const cells: Span[] = [];
  let [depth, start, isInside] = [0, -1, false];
  for (let at = 0; at < syntax.length; at++) {
    const character = syntax[at]!;
    if (!isInside) isInside = character === '<';
    else if (depth === 0 && /[\s>]/.test(character)) {
      if (start >= 0) cells.push({ start, end: at });
      start = -1;
      isInside = character !== '>';
    } else {
      if (start < 0) start = at;
      depth += Number(character === '(') - Number(character === ')');
    }
  }
  return cells;
}

export function withCells(value: string, first: number, count: number, cells: readonly string[]): string | undefined {
  const old = cellsIn(value).slice(first, first + count);
  if (old.length !== count || count === 0) return undefined;
  if (count === cells.length)
    return spliced(
      value,
      old.map((span, index) => ({ ...span, text: cells[index]! })),
    );
  const { end } = old.at(-1)!;
  const span = { start: old[0]!.start, end: end + (cells.length === 0 ? /^\s*/.exec(value.slice(end))![0].length : 0) };
  return spliced(value, [{ ...span, text: cells.join(' ') }]).replace(/,\s*<\s*>|^<\s*>,\s*/, '');
}

export function withString(value: string, from: string, to: string | undefined): string | undefined {
  const syntax = syntaxOf(value);
  const found = [...syntax.matchAll(/"_*"/g)].find(({ index }) => value.startsWith(from, index));
  if (!found) return undefined;
  const [start, end] = [found.index, found.index + from.length];
  if (to !== undefined) return spliced(value, [{ start, end, text: to }]);
  const before = /,\s*$/.exec(syntax.slice(0, start))?.[0].length ?? 0;
  const after = before > 0 ? 0 : (/^\s*,\s*/.exec(syntax.slice(end))?.[0].length ?? 0);
  return spliced(value, [{ start: start - before, end: end + after, text: '' }]);
}

/** Adds parts, separated as the last two are. */
export function withParts(value: string, parts: readonly string[]): string {
  if (value === '') return parts.join(', ');
  const separator = value.match(/,\s*(?=[<"])/g)?.at(-1) ?? ', ';
  return [value, ...parts].join(separator);
}
