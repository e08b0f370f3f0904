import type { Inspection } from '@sdk/board';
import { byCause, hintFor, linuxSummary } from '../text/linux.js';
import type { Links } from './links.js';
import { badge, markup, row, table, type Content } from './markup.js';

/** Nothing, unless a real kernel ran. */
export function linuxSection({ report: { linux } }: Inspection, links: Links): Content {
  if (!linux) return undefined;
  const folded = (title: string, body: Content) =>
    body && markup`<details><summary>${title}</summary>${body}</details>`;
  const differences = byCause(linux).map((each) =>
    row([links.to(each.path), each.ours, each.linux, hintFor(each, linux)]),
  );
  const devices = linux.devices.map(({ path, status, errno }) =>
    row([links.to(path, path), badge(status === 'unbound' ? 'disabled' : status, status), errno]),
  );
  return [
    markup`<p>${linuxSummary(linux)}</p>`,
    table('linux', ['Device', 'Our drivers', 'Linux', 'Why'], differences) ||
      markup`<p>It agrees with our drivers.</p>`,
    folded('Every device', table('linux', ['Device', 'Status', 'Errno'], devices)),
    folded('Changes to its tree', markup`<ul>${linux.changes.map((change) => markup`<li>${change}</li>`)}</ul>`),
    folded(
      "The kernel's log",
      table(
        'linux',
        ['Line'],
        linux.log.map((line) => row([markup`<code>${line}</code>`])),
      ),
    ),
  ];
}
