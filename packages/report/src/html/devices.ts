import type { InspectedDevice, Inspection } from '@sdk/board';
import type { Links } from './links.js';
import { badge, markup, row, table, type Content } from './markup.js';

const GROUPS: readonly { title: string; statuses: readonly InspectedDevice['status'][]; isOpen: boolean }[] = [
  { title: 'Down', statuses: ['failed', 'deferred'], isOpen: true },
  { title: 'Up', statuses: ['up'], isOpen: true },
  { title: 'Assumed, not simulated', statuses: ['assumed'], isOpen: false },
  { title: 'Disabled', statuses: ['disabled'], isOpen: false },
];

export const statusBadge = ({ status, errno }: InspectedDevice): Content =>
  badge(status, errno ? `${status} with ${errno}` : status);

export function deviceList({ devices }: Inspection, links: Links): Content {
  const groups = GROUPS.map(({ title, statuses, isOpen }) => {
    const rows = devices
      .filter(({ status }) => statuses.includes(status))
      .map((device) => {
        const { path, driver, compatible, because } = device;
        return row([links.to(path, path), statusBadge(device), driver ?? compatible[0], because]);
      });
    const list = table('devices', ['Node', 'Status', 'Driver or compatible', 'Why'], rows);
    return (
      list && markup`<details${isOpen && markup` open`}><summary>${title} (${rows.length})</summary>${list}</details>`
    );
  });
  return devices.length > 0 && groups;
}
