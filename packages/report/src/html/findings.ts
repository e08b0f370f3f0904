import type { Excerpt, FindingReport, Inspection, RelatedReport } from '@sdk/board';
import { findingCatalogue } from '../catalogue.js';
import { diffOf, fixLabelOf } from '../text/fixes.js';
import { counted } from '../text/style.js';
import { quotesOf } from './dmesg.js';
import { findingId, type Links } from './links.js';
import { badge, joined, markup, type Content } from './markup.js';

const WIDEST_LINE = 160;
const MOST_AFFECTED = 8;
const MOST_RELATED = 3;

type LineAt = (file: string, line: number) => string | undefined;

/** Errors and warnings in full. Notes are folded away, unless they are all that there is. */
export function findingList({ report, source }: Inspection, links: Links): Content {
  const lines = new Map(source.map(({ file, line, text }) => [`${line} ${file}`, text]));
  const lineAt: LineAt = (file, line) => lines.get(`${line} ${file}`);
  const cards = report.findings.map((finding, index) => ({
    isNote: finding.severity === 'note' && finding.log?.verdict !== 'contradicted',
    card: findingCard(finding, index, lineAt, links, quotesOf(finding, report.dmesg)),
  }));
  const notes = cards.filter(({ isNote }) => isNote).map(({ card }) => card);
  return (
    cards.length > 0 && [
      cards.filter(({ isNote }) => !isNote).map(({ card }) => card),
      notes.length === cards.length ? notes : folded(counted(notes.length, 'note'), notes),
    ]
  );
}

const folded = (summary: string, contents: readonly Content[]) =>
  contents.length > 0 && markup`<details><summary>${summary}</summary>${contents}</details>`;

function findingCard(finding: FindingReport, index: number, lineAt: LineAt, links: Links, quotes: Content): Content {
  const { id, severity, message, property, related, affects, fix, fixes = [] } = finding;
  const others = related.map((site) => place(site, 0, lineAt, links));
  const victims = affects.map((path) => [links.to(path), ' ']);
  const doc = Object.hasOwn(findingCatalogue, id) ? findingCatalogue[id] : undefined;
  return markup`<article class="finding ${severity}" id="${findingId(index)}" tabindex="-1" data-kind="${severity}" data-title="${message}">
    <h3>${badge(severity, `${severity} ${index + 1}`)} ${message} <code class="muted">${id}</code></h3>
    ${finding.node && place({ ...finding, message: property ?? '' }, 2, lineAt, links)}
    ${others.slice(0, MOST_RELATED)}
    ${folded(counted(others.length - MOST_RELATED, 'more place'), others.slice(MOST_RELATED))}
    ${quotes}
    ${fix !== undefined && markup`<p class="fix"><b>Advice</b> ${fix}</p>`}
    ${fixes.map((tried) => markup`<p class="fix"><b>${fixLabelOf(finding).replace('f', 'F')}</b> ${tried.title}</p><pre class="diff">${diffOf(tried).join('\n')}</pre>`)}
    ${affects.length > 0 && markup`<p class="affects"><b>Affects</b> ${victims.slice(0, MOST_AFFECTED)}</p>`}
    ${folded(`and ${victims.length - MOST_AFFECTED} more`, victims.slice(MOST_AFFECTED))}
    ${doc && folded('What this means', [markup`<p>${doc.explanation}</p>`])}
  </article>`;
}

function place({ node, location, excerpt, message }: RelatedReport, around: number, lineAt: LineAt, links: Links) {
  const where = location && markup`<b>${location.file}:${location.line}:${location.column}</b>`;
  const caption = joined([where, links.to(node, node), message].filter(Boolean), ' · ');
  if (!location || !excerpt) return markup`<figure><figcaption>${caption}</figcaption></figure>`;

  const numbers = Array.from({ length: 2 * around + 1 }, (_, index) => location.line - around + index);
  const lines = numbers.map((line) => {
    if (line === location.line)
      return markup`<span class="hit"><i>${line}</i>${marked(excerpt, location.column)}</span>`;
    const text = lineAt(location.file, line);
    return Boolean(text?.trim()) && markup`<span><i>${line}</i>${head(text ?? '', WIDEST_LINE)}</span>`;
  });
  return markup`<figure><figcaption>${caption}</figcaption><pre>${lines}</pre></figure>`;
}

const untabbed = (text: string) => text.replaceAll('\t', '    ');
const head = (text: string, most: number) => untabbed(text.length > most ? `${text.slice(0, most)}…` : text.trimEnd());

/** Decompiled trees have lines of thousands of characters, so only the part around the column is kept. */
function marked({ text, length }: Excerpt, column: number): Content {
  const half = WIDEST_LINE / 2;
  const [start, end] = [column - 1, column - 1 + length];
  const before = start > half ? `…${text.slice(start - half, start)}` : text.slice(0, start);
  return markup`${untabbed(before)}<mark>${head(text.slice(start, end), half)}</mark>${head(text.slice(end), half)}`;
}
