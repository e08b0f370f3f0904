import type { Excerpt, FindingReport, RelatedReport } from '@sdk/board';
import { logLines } from './dmesg.js';
import { fixLines } from './fixes.js';
import { fewOf, nameIn, plain, styleFor, type Style, type TextOptions } from './style.js';

const TAB = '    ';
const WIDEST_EXCERPT = 100;
const MOST_RELATED = 3;
const MOST_AFFECTED = 4;

/** One finding, with the lines that it is about. */
export function formatFinding(finding: FindingReport, options: TextOptions = {}): string {
  const style = styleFor(options);
  const { id, severity, message, related, affects } = finding;
  const tint = { error: style.red, warning: style.yellow, note: style.cyan }[severity];
  const where = finding.property && !finding.excerpt ? `${finding.node}, ${finding.property}` : finding.node;
  const others = affects.filter((path) => path !== finding.node).map(nameIn);

  return [
    `${tint(style.bold(`${severity}[${id}]`))}${style.bold(`: ${plain(message)}`)}`,
    ...(finding.node ? place('┌─', { ...finding, message: where }, tint, style) : []),
    ...related.slice(0, MOST_RELATED).flatMap((other) => place('├─', other, style.blue, style)),
    ...(related.length > MOST_RELATED ? [`  = and ${related.length - MOST_RELATED} more places`] : []),
    ...(others.length > 0 ? [`  = affects ${fewOf(others, MOST_AFFECTED)}`] : []),
    ...logLines(finding, style),
    ...fixLines(finding, style),
  ].join('\n');
}

function place(corner: string, site: RelatedReport, tint: (text: string) => string, style: Style): string[] {
  const { location, excerpt, node } = site;
  const message = plain(site.message);
  if (!location)
    return [`  ${style.dim(corner)} ${message.startsWith(plain(node)) ? message : `${plain(node)}: ${message}`}`];

  const heading = `  ${style.dim(corner)} ${plain(location.file)}:${location.line}:${location.column}`;
  if (!excerpt) return [`${heading}: ${message}`];
  const { text, indent, length } = clip(excerpt, location.column);
  const bar = `  ${style.dim('│')}   `;
  return [heading, bar + text, `${bar}${' '.repeat(indent)}${tint(`${'^'.repeat(length)} ${message}`)}`];
}

/** Decompiled trees have lines of thousands of characters, so only the part around the column is kept. */
function clip({ text, length }: Excerpt, column: number) {
  const shown = (part: string) => plain(part.replaceAll('\t', TAB));
  let before = shown(text.slice(0, column - 1)).trimStart();
  let after = shown(text.slice(column - 1)).trimEnd();
  if (before.length > WIDEST_EXCERPT * 0.7) before = `…${before.slice(-WIDEST_EXCERPT / 2)}`;
  if (before.length + after.length > WIDEST_EXCERPT) after = `${after.slice(0, WIDEST_EXCERPT - before.length)}…`;
  return { text: before + after, indent: before.length, length: Math.max(1, Math.min(length, after.length)) };
}
