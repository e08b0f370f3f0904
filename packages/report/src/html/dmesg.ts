import type { DmesgReport, FindingReport, LogLine } from '@sdk/board';
import { dmesgSummary, LOG_LABELS, outcomeOf } from '../text/dmesg.js';
import { counted } from '../text/style.js';
import { findingId, type Links } from './links.js';
import { badge, markup, muted, row, table, type Content } from './markup.js';

/** A file goes by its number, so that no text from the user is part of a URL. */
const lineId = ({ files }: DmesgReport, { file, line }: LogLine) => `dmesg-${files.indexOf(file) + 1}-${line}`;

/** The lines that a finding quotes, each a link into the log, and its likely causes. */
export function quotesOf({ log, causes }: FindingReport, dmesg: DmesgReport | undefined): Content {
  if (!log || !dmesg) return undefined;
  const lines = log.lines.map(
    (each) => markup`<span><i><a href="#${lineId(dmesg, each)}">${each.line}</a></i>${untabbed(each.text)}</span>`,
  );
  return [
    markup`<figure><figcaption><b>${LOG_LABELS[log.verdict]}</b></figcaption><pre>${lines}</pre></figure>`,
    causes && markup`<p><b>Likely causes</b></p><ol>${causes.map((cause) => markup`<li>${cause}</li>`)}</ol>`,
  ];
}

const untabbed = (text: string) => text.replaceAll('\t', '  ');

/** Nothing, unless a real board's log was given. A line links to its device, and to the findings that quote it. */
export function dmesgSection(
  findings: readonly FindingReport[],
  dmesg: DmesgReport | undefined,
  links: Links,
): Content {
  if (!dmesg) return undefined;
  const keyOf = (line: LogLine) => `${lineId(dmesg, line)} ${line.text}`;
  const quoting = new Map<string, Content[]>();
  for (const [index, { severity, log }] of findings.entries()) {
    const link = markup` <a href="#${findingId(index)}">${badge(severity, `${severity} ${index + 1}`)}</a>`;
    for (const line of log?.lines ?? []) quoting.set(keyOf(line), [...(quoting.get(keyOf(line)) ?? []), link]);
  }
  const rows = dmesg.lines.map((each, index) => {
    const [id, marks, text] = [lineId(dmesg, each), quoting.get(keyOf(each)), untabbed(each.text)];
    const previous = dmesg.lines[index - 1];
    // A paste may have several messages on one line.
    const anchor = (!previous || lineId(dmesg, previous) !== id) && markup` id="${id}"`;
    const place = dmesg.files.length > 1 && previous?.file !== each.file ? `${each.file}:${each.line}` : each.line;
    return markup`<tr${anchor}${marks && markup` class="match"`}>
      <td>${place}</td><td>${each.node && links.to(each.node)}</td><td><code>${text}</code>${marks}</td>
    </tr>`;
  });
  const devices = dmesg.devices.map((each) => row([links.to(each.path, each.name), outcomeOf(each)]));
  return [
    markup`<p>${dmesgSummary(dmesg)}</p>`,
    table('linux', ['Device', 'On the board'], devices),
    markup`<div class="dmesg">${table('log', ['Line', 'Device', 'Text'], rows)}</div>`,
    dmesg.omitted > 0 && muted(`${counted(dmesg.omitted, 'later line')} that no finding quotes: read, and not shown.`),
  ];
}
