import type { StreamChip } from './stream-masters.js';

/** The clients that Linux's driver makes interconnect nodes of. It offers none on Tegra186. */
const CLIENTS: Readonly<Partial<Record<StreamChip, string>>> = {
  tegra194:
    '0-2 21-22 28 31 39 43 53 57 61 68-71 74-77 96 98-100 102-103 108-109 114 120-123 126-127 130-133 140-163 ' +
    '166-169 174-180 188-228 233-243 249-255',
  tegra234:
    '21 28 40-48 50 53 59-64 72-73 88-92 95 97 99 101 103 108-114 120-124 126-127 146-150 159-161 184-185 188-197 ' +
    '210-211 216-227 233-234 239 291-292 1003-1005',
};

export const hasInterconnect = (chip: StreamChip): boolean => chip in CLIENTS;

export function isInterconnectClient(chip: StreamChip, id: number): boolean {
  return (CLIENTS[chip]?.split(' ') ?? []).some((run) => {
    const [first = 0, last = first] = run.split('-').map(Number);
    return id >= first && id <= last;
  });
}
