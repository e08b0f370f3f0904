import type { BootReport, Inspection } from '@sdk/board';
import { coveredBy, type AnyBootReport } from '../text/coverage.js';
import { linuxObjection } from '../text/linux.js';
import { counted } from '../text/style.js';
import { SCRIPT } from './browser/script.js';
import { pciSection, usbSection } from './buses.js';
import { devicePanels } from './device-panels.js';
import { deviceList } from './devices.js';
import { dmesgSection } from './dmesg.js';
import { findingList } from './findings.js';
import { Links } from './links.js';
import { linuxSection } from './linux.js';
import { logTable } from './log.js';
import { badge, Markup, markup, muted, type Content } from './markup.js';
import { STYLES } from './styles.js';
import { timeline } from './timeline.js';

/** One page that needs nothing else, and may load nothing else. Only search and the theme button need its script. */
export async function formatHtmlReport(inspection: Inspection): Promise<string> {
  const { report, log } = inspection;
  const links = new Links(inspection);
  const sections: [id: string, title: string, body: Content][] = [
    ['findings', 'Findings', findingList(inspection, links)],
    ['dmesg', "The board's log", dmesgSection(report.findings, report.dmesg, links)],
    ['linux', 'Linux', linuxSection(inspection, links)],
    ['usb', 'USB', usbSection(inspection, links)],
    ['pcie', 'PCIe', pciSection(inspection, links)],
    ['timeline', 'Timeline', timeline(inspection, links)],
    ['devices', 'Devices', deviceList(inspection, links)],
    ['log', 'Log', logTable(log, links, { isSearchable: true }) || muted('No driver logged anything.')],
  ];
  const shown = sections.filter(([, , body]) => body);
  const policy = [
    "default-src 'none'",
    `style-src '${await digestOf(STYLES)}'`,
    `script-src '${await digestOf(SCRIPT)}'`,
    "base-uri 'none'",
    "form-action 'none'",
  ];
  const model = report.board.model ?? 'Unnamed board';
  const { severity, text } = verdictOf(report);

  const page = markup`<!doctype html><html lang="en"><head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${new Markup(policy.join('; '))}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>${model}: ${text}</title>
    <style>${new Markup(STYLES)}</style>
  </head><body>
    <header>
      <strong>bringup boot</strong>
      <nav aria-label="Sections">${shown.map(([id, title]) => markup`<a href="#${id}">${title}</a>`)}</nav>
      <div id="tools" hidden>
        <div role="search">
          <input id="search" type="search" autocomplete="off" aria-label="Search" placeholder="Search nodes, registers, log ( / )">
          <div id="results" hidden><p id="count" role="status"></p><div id="matches"></div></div>
        </div>
        <button id="theme" type="button">Light / dark</button>
      </div>
    </header>
    <main>
      <div class="verdict ${severity}">
        <h1>${model}: <span>${text}</span></h1>
        <p>${tally(report)}</p>
        ${muted('Nothing here ran on hardware. An assumed device was not simulated: nothing in the tree stands in its way.')}
        ${coverage(report)}
      </div>
      ${shown.map(([id, title, body]) => markup`<section id="${id}" tabindex="-1"><h2>${title}</h2>${body}</section>`)}
    </main>
    ${devicePanels(inspection, links)}
    <script>${new Markup(SCRIPT)}</script>
  </body></html>`;
  return `${page.source}\n`;
}

function verdictOf({ findings, linux }: BootReport) {
  const errors = findings.filter(({ severity }) => severity === 'error').length;
  const warnings = findings.filter(({ severity }) => severity === 'warning').length;
  const objection = linuxObjection(linux);
  if (objection)
    return { severity: 'error', text: errors > 0 ? `${counted(errors, 'error')}, and ${objection}` : objection };
  return {
    severity: errors > 0 ? 'error' : warnings > 0 ? 'warning' : 'up',
    text: `${errors > 0 ? counted(errors, 'error') : 'no errors'}${warnings > 0 ? `, ${counted(warnings, 'warning')}` : ''}`,
  };
}

const tally = ({ devices }: BootReport): Content =>
  (['failed', 'deferred', 'up', 'assumed', 'disabled'] as const).map((status) => {
    const count = devices.filter((device) => device.status === status).length;
    return count > 0 && [badge(status, `${count} ${status}`), ' '];
  });

function coverage(report: AnyBootReport): Content {
  const { unchecked = [], findings } = report;
  const items = unchecked.map(({ message }) => markup`<li>${message}</li>`);
  const list = markup`<summary>Not checked</summary><ul>${items}</ul>`;
  const hasErrors = findings.some(({ severity }) => severity === 'error');
  const details = hasErrors ? markup`<details>${list}</details>` : markup`<details open>${list}</details>`;
  return [markup`<p>${coveredBy(report)}</p>`, items.length > 0 && details];
}

/** As a Content-Security-Policy names an inline script or style. */
async function digestOf(text: string): Promise<string> {
  const digest = await crypto.subtle.digest('SHA-256', new TextEncoder().encode(text));
  return `sha256-${btoa(String.fromCharCode(...new Uint8Array(digest)))}`;
}
