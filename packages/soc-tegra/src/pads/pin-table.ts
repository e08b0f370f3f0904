import { compile, DtError, LineTree, type DeviceTree } from '@sdk/dt';
import { tegraLineNames } from '@sdk/gpio-tegra186';
import { nodesWith } from '@sdk/run';
import type { Firmware } from '@sdk/sim';
import { ChipPads, CHIPS_WITH_PADS } from './chip-pads.js';
import { applyLiveTable, isLiveTable } from './live-table.js';
import { applyRegisterTable, isRegisterTable } from './register-table.js';
import { PINS, type Settings } from './settings.js';
import { tableHeader } from './table-headers.js';

type PinTable = NonNullable<Firmware['pinTable']>;

const BUILT_IN = '<built-in>';
const GPIO_LISTS = ['gpio-input', 'gpio-output-low', 'gpio-output-high'];
const GPIO_CONTROLLERS: Readonly<Record<string, string>> = { '2200000': 'gpio', c2f0000: 'gpio-aon' };
const WHICH =
  "Name the file in the flash configuration's PINMUX_CONFIG: a tegra234-mb1-bct-pinmux-*.dtsi on Orin, a tegra19x-mb1-pinmux-*.cfg on Xavier";

const noTable = (file: string, why: string) => new DtError(`${file} is not a pin table: ${why}. ${WHICH}`);
const otherChip = (file: string, chip: string, board: string) =>
  new DtError(`${file} is a pin table for ${chip}, and this board is a ${board}`);

/** Sets the pads as the bootloader does. A DtError for a file that is no pin table of this chip. */
export function applyPinTable(table: PinTable, settings: Settings): void {
  const { file, loader } = table;
  const contents = loader.read(file);
  if (contents === undefined) throw new DtError(`cannot read the pin table ${file}: there is no such file`);
  const text = new LineTree(file, contents);
  const { chip } = settings.pads;

  if (isLiveTable(text)) return applyLiveTable(text, settings);
  if (isRegisterTable(text)) {
    if (chip !== 'tegra194') throw otherChip(file, 'tegra186 or tegra194', chip);
    if (applyRegisterTable(text, settings) === 0) throw noTable(file, `it writes to no pad of a ${chip}`);
    return;
  }
  const has = (pattern: RegExp) => text.lines.some((line) => pattern.test(line));
  if (has(/\0/)) throw noTable(file, 'it is not text');
  if (!has(/nvidia,pins|^\s*(?:#\s*include|\/include\/)/)) throw noTable(file, 'it sets no pad');

  const tree = compileTable(table, has(/\/dts-v1\//) ? contents : undefined);
  if (tree.root.has('compatible') && tree.root.child('cpus')) throw noTable(file, "it is a board's whole tree");
  const nodes = nodesWith(tree, PINS);
  if (nodes.length === 0) throw noTable(file, 'it sets no pad');
  const names = nodes.flatMap((node) => node.strings(PINS) ?? []);
  const known = (pads: ChipPads) => names.filter((name) => pads.named(name)).length;
  const [likeliest] = CHIPS_WITH_PADS.map((name) => new ChipPads(name)).sort((one, other) => known(other) - known(one));
  if (likeliest && known(likeliest) > known(settings.pads)) throw otherChip(file, likeliest.chip, chip);
  if (known(settings.pads) === 0) throw noTable(file, `it names no pad of a ${chip}`);

  const hasGpioTable = GPIO_LISTS.some((list) => nodesWith(tree, list).length > 0);
  for (const node of nodes) if (node.enabled) settings.apply(node, { selectsFunction: hasGpioTable, isTable: true });
  applyGpioTable(tree, settings);
}

/** Without `source`, the file is a fragment that was written to be included. */
function compileTable({ file, loader, includePaths = [] }: PinTable, source: string | Uint8Array | undefined) {
  const folder = file.replace(/[^/\\]*$/, '');
  return compile(source ?? `/dts-v1/;\n#include "${file.slice(folder.length)}"\n`, {
    file: source === undefined ? `${folder}${BUILT_IN}` : file,
    // The flash tool copies the table from bootloader/BOARD/BCT into bootloader, where its GPIO table and headers are.
    includePaths: [...includePaths, twoAbove(folder), BUILT_IN],
    loader: { read: (path) => (path.startsWith(BUILT_IN) && tableHeader(path)) || loader.read(path) },
  });
}

function twoAbove(folder: string): string {
  const above = folder.replace(/(?<=[/\\])(?:[^/\\.][^/\\]*[/\\]){2}$/, '');
  return above === folder ? `${folder}../..` : above;
}

function applyGpioTable(tree: DeviceTree, settings: Settings): void {
  for (const property of GPIO_LISTS) {
    for (const node of nodesWith(tree, property)) {
      const controller = GPIO_CONTROLLERS[node.parent?.unitAddress ?? ''];
      const lines = tegraLineNames(`nvidia,${settings.pads.chip}-${controller}`);
      node.cells(property)?.forEach((id, cell) => {
        const pad = settings.pads.named(lines?.nameOf(id) ?? '');
        if (pad) settings.of(pad).isGpio = { value: true, at: { node, property, cell } };
      });
    }
  }
}
