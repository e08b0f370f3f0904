import type { InspectedDevice, Inspection, RegisterAccess, RegisterTrace, SupplierUse } from '@sdk/board';
import { nameIn } from '../text/style.js';
import { statusBadge } from './devices.js';
import { findingId, type Links } from './links.js';
import { logTable } from './log.js';
import { badge, hexDigits, joined, markup, muted, row, table, timestamp, type Content } from './markup.js';

/** Values by key, each once and in order. */
function grouped<Value>(pairs: readonly (readonly [string | undefined, Value])[]): (key?: string) => Value[] {
  const groups = new Map<string | undefined, Set<Value>>();
  for (const [key, value] of pairs) groups.set(key, (groups.get(key) ?? new Set<Value>()).add(value));
  return (key) => [...(groups.get(key) ?? [])];
}

const part = (title: string, body: Content, otherwise?: string): Content =>
  (body || otherwise !== undefined) && markup`<h3>${title}</h3>${body || muted(otherwise)}`;

/** A panel for each device, which the style sheet shows while the URL names it. The rest cost no layout. */
export function devicePanels({ devices, log, report }: Inspection, links: Links): Content {
  const byPath = new Map(devices.map((device) => [device.path, device]));
  const logOf = grouped(log.map((entry) => [entry.device, entry]));
  const consumersOf = grouped(
    devices.flatMap(({ path, status, suppliers }) =>
      status === 'disabled' ? [] : suppliers.map(({ device }) => [device, path] as const),
    ),
  );
  const findingsOf = grouped(
    report.findings.flatMap((finding, index) => {
      const item = markup`<li>${badge(finding.severity)} <a href="#${findingId(index)}">${finding.message}</a></li>`;
      const paths = [finding.node, ...finding.related.map(({ node }) => node), ...finding.affects];
      return paths.map((path) => [links.idOf(path), item] as const);
    }),
  );

  const supplierRow = ({ noun, property, name, provider, device = '', disabled, args }: SupplierUse) => {
    const status = disabled ? 'disabled' : byPath.get(device)?.status;
    const target = provider === device || !device ? nameIn(provider) : `${nameIn(provider)} of ${nameIn(device)}`;
    const cells = args.length > 0 && ` <${args.join(' ')}>`;
    return row([
      [property ?? noun, name !== undefined && ` "${name}"`],
      [links.to(device, target), cells],
      status && badge(status),
    ]);
  };

  return devices.map((device) => {
    const { path, suppliers, registers } = device;
    const id = links.idOf(path);
    const findings = findingsOf(id);
    const consumers = consumersOf(path).filter((other) => other !== path);
    const isSimulated = device.driver !== undefined;
    const title = [path, ...device.labels.map((label) => `&${label}`)].join(' ');
    return markup`<aside id="${id}" tabindex="-1" aria-label="${nameIn(path)}" data-kind="${device.status}" data-title="${title}">
      <h2><span>${nameIn(path)} ${statusBadge(device)}</span><a href="#closed" class="close">Close</a></h2>
      ${facts(device, links)}
      ${part('Findings', findings.length > 0 && markup`<ul>${findings}</ul>`)}
      ${part('Log', logTable(logOf(path), links), isSimulated ? 'It logged nothing.' : undefined)}
      ${part('Suppliers', table('suppliers', ['Property', 'Supplier', 'Status'], suppliers.map(supplierRow)), 'None.')}
      ${part(
        'Consumers',
        consumers.length > 0 &&
          markup`<p class="consumers">${joined(
            consumers.map((other) => links.to(other)),
            ', ',
          )}</p>`,
      )}
      ${part('Register accesses', registerTable(registers), isSimulated ? 'It made none.' : 'None, since it was not simulated.')}
    </aside>`;
  });
}

function facts({ path, labels, compatible, driver, location, because, waitingFor }: InspectedDevice, links: Links) {
  const entries: [string, Content][] = [
    ['Why', because],
    ['Waits for', waitingFor && links.to(waitingFor, waitingFor)],
    ['Path', path],
    ['Labels', labels.join(', ')],
    ['Compatible', compatible.join(', ')],
    ['Driver', driver],
    ['Source', location && `${location.file}:${location.line}`],
  ];
  return markup`<dl>${entries.map(([name, value]) => value && markup`<dt>${name}</dt><dd>${value}</dd>`)}</dl>`;
}

function registerTable({ first, omitted, last }: RegisterTrace): Content {
  const gap =
    omitted > 0 ? [markup`<tr class="cut"><td colspan="5">${omitted} accesses are left out here</td></tr>`] : [];
  const rows = [...first.map(registerRow), ...gap, ...last.map(registerRow)];
  const cut =
    omitted > 0 && `This trace is cut: it shows its start and its end, without the ${omitted} accesses between. `;
  return (
    rows.length > 0 && [
      muted([cut, 'Fields that are zero are dimmed.']),
      table('registers', ['Seconds', 'Access', 'Register', 'Value', 'Fields'], rows),
    ]
  );
}

function registerRow({ timeNs, access, register, width, value, fields, times, by }: RegisterAccess): Content {
  const entries = Object.entries(fields);
  const spelled = (chosen: typeof entries) =>
    chosen.map(([name, field]) => `${name}=${field > 9 ? `0x${field.toString(16)}` : field}`).join(' ');
  const set = spelled(entries.filter(([, field]) => field !== 0));
  const clear = spelled(entries.filter(([, field]) => field === 0));
  return row([
    timestamp(timeNs),
    [access === 'write' ? markup`<b>write</b>` : access, times > 1 && ` ×${times}`],
    [by !== undefined && markup`<i>${by}</i> `, register],
    `0x${hexDigits(value, width / 4)}`,
    [set, clear && markup` <i>${clear}</i>`],
  ]);
}
