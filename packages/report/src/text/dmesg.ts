// What a real board's log adds to a report.
import type { DmesgReport, FindingReport } from '@sdk/board';
import { counted, nameIn, plain, table, type Style } from './style.js';

const WIDEST_LINE = 200;
const MOST_DEVICES = 16;

/** How to introduce the lines that a finding quotes. */
export const LOG_LABELS = {
  confirmed: 'confirmed by the log',
  consistent: 'the log fits this, and does not prove it',
  contradicted: 'contradicted by the log',
  'board-only': 'the log says',
} as const;

const clipped = (text: string) => (text.length > WIDEST_LINE ? `${text.slice(0, WIDEST_LINE)}…` : text);

export const quotedLines = ({ log }: FindingReport): string[] =>
  (log?.lines ?? []).map(({ file, line, text }) => plain(`${file}:${line}: ${clipped(text.replaceAll('\t', ' '))}`));

export const causeLines = ({ causes = [] }: FindingReport): string[] =>
  causes.map((cause, index) => `${index + 1}. ${plain(cause)}`);

/** The quoted lines and the likely causes, as they stand under a finding. */
export function logLines(finding: FindingReport, style: Style): string[] {
  const part = (title: string, lines: readonly string[]) =>
    lines.length > 0 ? [`  = ${title}:`, ...lines.map((line) => `    ${line}`)] : [];
  return [
    ...part(finding.log ? style.bold(LOG_LABELS[finding.log.verdict]) : '', quotedLines(finding)),
    ...part('likely causes', causeLines(finding)),
  ];
}

/** What was read, and how much it can prove. */
export function dmesgSummary({ files, boots, isWhole, isOfAnotherTree, kernel }: DmesgReport): string {
  const which = boots > 1 ? `the last of ${counted(boots, 'boot')}` : isWhole ? 'a whole boot' : 'part of a boot';
  return [
    plain(`Read ${which}${kernel ? ` of Linux ${clipped(kernel)}` : ''} from ${files.join(', ')}.`),
    isWhole ? [] : 'It is partial, so nothing is made of what it lacks.',
    isOfAnotherTree ? 'It is of another tree, so it confirms nothing.' : [],
  ]
    .flat()
    .join(' ');
}

export function outcomeOf({ status, errno, link, limited }: DmesgReport['devices'][number]): string {
  if (status === 'up' && limited) return plain(`up, link ${limited}`);
  if (status === 'up') return link ? `up, link ${link}` : 'up';
  return errno ? `failed with ${errno}` : status;
}

export function dmesgLines(dmesg: DmesgReport): string[] {
  const devices = dmesg.devices.toSorted((one, other) => Number(one.status === 'up') - Number(other.status === 'up'));
  const rows = devices.slice(0, MOST_DEVICES).map((each) => [nameIn(each.path ?? each.name), outcomeOf(each)]);
  const rest = devices.length - rows.length;
  return [dmesgSummary(dmesg), ...table(rows), ...(rest > 0 ? [`and ${rest} more`] : [])];
}
