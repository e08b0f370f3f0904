import type { Inspection, ProbeSpan } from '@sdk/board';
import { counted, nameIn } from '../text/style.js';
import type { Links } from './links.js';
import { badge, duration, markup, muted, row, type Content } from './markup.js';

/** A boot spans microseconds to seconds, so the axis is logarithmic, from here. */
const FIRST_DECADE = 3;

const FEWEST_FOLDED = 4;

interface Entry extends Pick<ProbeSpan, 'startNs' | 'endNs'> {
  readonly state: string;
  readonly who: Content;
  readonly what: string;
}

export function timeline({ timeline: probes, log }: Inspection, links: Links): Content {
  const shown = probes.filter(({ outcome }) => outcome !== 'assumed');
  const lastEnds = new Map(probes.map(({ device, endNs }) => [device, endNs]));
  const entries: Entry[] = [
    ...shown.map(({ device, child, outcome, deferrals, ...span }) => ({
      ...span,
      state: outcome,
      who: links.to(device, child ?? nameIn(device)),
      what: [
        span.endNs > span.startNs && `took ${duration(span.endNs - span.startNs)}`,
        deferrals > 0 &&
          (outcome === 'deferred' ? `tried ${deferrals + 1} times` : `after ${counted(deferrals, 'deferral')}`),
      ]
        .filter(Boolean)
        .join(', '),
    })),
    // What happens once a driver has probed, such as a device that appears on its bus.
    ...log
      .filter(({ device = '', timeNs, level }) => level !== 'debug' && timeNs > (lastEnds.get(device) ?? Infinity))
      .map(({ device, timeNs, source, message }) => ({
        startNs: timeNs,
        endNs: timeNs,
        state: 'event',
        who: links.to(device, source),
        what: message,
      })),
  ].sort((one, other) => one.startNs - other.startNs);
  if (entries.length === 0) return false;

  const lastNs = entries.reduce((last, { endNs }) => Math.max(last, endNs), 0);
  const decades = Math.max(1, Math.ceil(Math.log10(lastNs + 1)) - FIRST_DECADE);
  const percent = (ns: number) => (Math.max(0, Math.log10(ns) - FIRST_DECADE) / decades) * 96 + 1;
  const at = (ns: number) => `${percent(ns).toFixed(1)}%`;
  const ticks = Array.from({ length: decades + 1 }, (_, index) => {
    const ns = 10 ** (FIRST_DECADE + index);
    const anchor = index === 0 ? 'start' : index === decades ? 'end' : 'middle';
    return markup`<text x="${at(ns)}" y="12" text-anchor="${anchor}">${duration(ns)}</text>`;
  });
  const rows = folded(entries).map(({ startNs, endNs, state, who, what }) => {
    const width = `${Math.max(0.8, percent(endNs) - percent(startNs)).toFixed(1)}%`;
    const bar = markup`<svg class="${state}" aria-hidden="true"><rect x="${at(startNs)}" width="${width}" y="3" height="10" rx="2"/></svg>`;
    return row([duration(startNs), who, badge(state), what, bar]);
  });
  const hidden = probes.length - shown.length;
  return [
    muted([
      'The last probe of each device, in simulated time on a logarithmic axis.',
      hidden > 0 && ` Left out: ${counted(hidden, 'assumed device')}.`,
    ]),
    markup`<div class="scroll"><table class="timeline">
      <thead><tr><th>Start</th><th>Device</th><th>Outcome</th><th>Detail</th><th><svg role="img" aria-label="Time">${ticks}</svg></th></tr></thead>
      <tbody>${rows}</tbody>
    </table></div>`,
  ];
}

/** Devices that come up in the same instant share a row, which opens to list them. */
function folded(entries: readonly Entry[]): Entry[] {
  const isInstant = ({ state, startNs, endNs }: Entry) => state === 'up' && startNs === endNs;
  const runs: [Entry, ...Entry[]][] = [];
  for (const entry of entries) {
    const run = runs.at(-1);
    if (run && isInstant(run[0]) && isInstant(entry) && run[0].startNs === entry.startNs) run.push(entry);
    else runs.push([entry]);
  }
  return runs.flatMap((run) => {
    if (run.length < FEWEST_FOLDED) return run;
    const list = run.map(({ who, what }) => markup`<div>${who} ${what}</div>`);
    return { ...run[0], who: markup`<details><summary>${run.length} devices</summary>${list}</details>`, what: '' };
  });
}
