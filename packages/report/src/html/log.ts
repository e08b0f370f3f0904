import type { Inspection } from '@sdk/board';
import type { Links } from './links.js';
import { markup, table, timestamp, type Content } from './markup.js';

/** Nothing, for an empty log. */
export function logTable(log: Inspection['log'], links: Links, { isSearchable = false } = {}): Content {
  const rows = log.map(({ timeNs, level, source, message, device }) => {
    const search = isSearchable && markup` tabindex="-1" data-kind="log" data-title="${message}"`;
    return markup`<tr class="${level}"${search}><td>${timestamp(timeNs)}</td><td>${links.to(device, source)}</td><td>${message}</td></tr>`;
  });
  return table('log', ['Seconds', 'Source', 'Message'], rows);
}
