import type { DeviceTree } from '@sdk/dt';
import { parseBoardId } from './board-id.js';

/** A family of Jetson modules. */
export interface Module {
  readonly name: string;
  readonly chip: string;
  /** Its board numbers, the commonest first. */
  readonly boards: readonly string[];
  /** The SKU of the first of those in a developer kit. */
  readonly sku: string;
  /** What its stock flash configuration sets. */
  readonly odmdata?: string;
  /** Root compatibles that name it without a part number. */
  readonly codenames?: readonly string[];
}

const MODULES: readonly Module[] = [
  {
    name: 'Orin NX and Orin Nano',
    chip: 'tegra234',
    boards: ['3767'],
    sku: '0005',
    odmdata: 'gbe-uphy-config-8,hsstp-lane-map-3,hsio-uphy-config-0',
  },
  {
    name: 'AGX Orin',
    chip: 'tegra234',
    boards: ['3701'],
    sku: '0000',
    odmdata: 'gbe-uphy-config-22,hsstp-lane-map-3,nvhs-uphy-config-0,hsio-uphy-config-0,gbe0-enable-10g',
  },
  { name: 'Xavier NX', chip: 'tegra194', boards: ['3668'], sku: '0000', odmdata: '0xB8190000' },
  {
    name: 'AGX Xavier',
    chip: 'tegra194',
    boards: ['2888'],
    sku: '0001',
    odmdata: '0x9190000',
    codenames: ['galen', 'jetson-xavier', 'jetson-xavier-industrial', 'p2972-0000'],
  },
  { name: 'TX2 NX', chip: 'tegra186', boards: ['3636'], sku: '0001' },
  {
    name: 'TX2',
    chip: 'tegra186',
    boards: ['3310', '3489'],
    sku: '1000',
    odmdata: '0x1090000',
    codenames: ['quill', 'p2771-0000'],
  },
  { name: 'Nano', chip: 'tegra210', boards: ['3448'], sku: '0000', codenames: ['jetson-nano', 'p3450-0000'] },
  { name: 'TX1', chip: 'tegra210', boards: ['2180'], sku: '1000', codenames: ['jetson-cv', 'p2371-2180'] },
];

export const chipOf = ({ root }: DeviceTree): string | undefined =>
  MODULES.find(({ chip }) => root.compatible.includes(`nvidia,${chip}`))?.chip;

export const moduleOf = (id: string): Module | undefined =>
  MODULES.find(({ boards }) => boards.includes(parseBoardId(id)?.board ?? ''));

/** The IDs that a tree is written for, by the part numbers in its names: its module's, and NVIDIA's carrier's. */
export function idsNamedBy(tree: DeviceTree): string[] {
  const { root } = tree;
  const source = root.string('nvidia,dtsfilename')?.replace(/.*\//, '') ?? '';
  const names = [...root.compatible, source].join(' ');
  const parts = Array.from(names.matchAll(/p(\d{4}-\d{4})/g), ([, id = '']) => id);
  const modules = MODULES.filter(({ chip }) => chip === chipOf(tree));
  const known = modules.find(({ codenames = [] }) =>
    codenames.some((name) => root.compatible.includes(`nvidia,${name}`)),
  );
  const module =
    parts.find((id) => modules.some((one) => one === moduleOf(id))) ?? (known && `${known.boards[0]}-${known.sku}`);
  // The first Nano kit has a tree of its own, for modules of revision 200.
  const fab = /p3449-0000-a02/.test(names) ? '-200' : '';
  // A tree that serves several carriers does not say which one this is.
  const carriers = [...new Set(parts.filter((id) => !moduleOf(id)))];
  return [module ? module + fab : [], carriers.length === 1 ? carriers : []].flat();
}
