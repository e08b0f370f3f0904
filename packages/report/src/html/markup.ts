import { plain } from '../text/style.js';

/** Text that is HTML already. Anything else that is put into `markup` is escaped, so that a tree can add no element. */
export class Markup {
  constructor(readonly source: string) {}
}

export type Content = Markup | string | number | false | null | undefined | readonly Content[];

function sourceOf(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (content === false || content === null || content === undefined) return '';
  if (typeof content === 'object') return content.map(sourceOf).join('');
  return plain(String(content)).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A template tag. A line break in the template is dropped, with the indentation after it. */
export function markup(template: TemplateStringsArray, ...contents: readonly Content[]): Markup {
  return new Markup(template.map((text, index) => text.replace(/\n\s*/g, '') + sourceOf(contents[index])).join(''));
}

export const joined = (contents: readonly Content[], separator: string): Content =>
  contents.map((content, index) => [index > 0 && separator, content]);

/** Nothing, if there are no rows. */
export const table = (name: string, headings: readonly string[], rows: readonly Content[]): Content =>
  rows.length > 0 &&
  markup`<div class="scroll"><table class="${name}">
    <thead><tr>${headings.map((heading) => markup`<th scope="col">${heading}</th>`)}</tr></thead>
    <tbody>${rows}</tbody>
  </table></div>`;

export const row = (cells: readonly Content[]): Markup =>
  markup`<tr>${cells.map((cell) => markup`<td>${cell}</td>`)}</tr>`;

export const badge = (state: string, text: Content = state): Markup =>
  markup`<span class="badge ${state}">${text}</span>`;

export const muted = (text: Content): Markup => markup`<p class="muted">${text}</p>`;

/** `265 ms`, to three figures. */
export function duration(ns: number): string {
  const [scale, unit] = ns >= 1e9 ? [1e9, 's'] : ns >= 1e6 ? [1e6, 'ms'] : ns >= 1e3 ? [1e3, 'µs'] : [1, 'ns'];
  return ns === 0 ? '0' : `${Number((ns / scale).toPrecision(3))} ${unit}`;
}

/** Seconds, as `dmesg` has them. */
export const timestamp = (ns: number): string => (ns / 1e9).toFixed(6);

export const hexDigits = (value: number, digits: number): string => value.toString(16).padStart(digits, '0');
