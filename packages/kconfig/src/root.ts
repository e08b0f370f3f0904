// Whether the kernel can reach its root file system with nothing but what is built in.
import { listOf, type Device, type Finding } from '@sdk/core';
import { pciFunctionOf } from '@sdk/pci';
import { liveConnectors, type BootEntry } from '@sdk/run';
import type { BoardBuild } from './board-build.js';
import { spelt, symbolsIn, type Build } from './needs.js';

const NVME_CLASS = 0x010802;
const OTHER_DISKS = /^(sata|ahci|ufs|ufshci?|scsi)$/;

/** The command line as the kernel puts it together. The last `root=` counts. */
function argumentsOf({ config, run }: BoardBuild, { commandLine }: BootEntry): string[] {
  const own = config.stringOf('CMDLINE');
  const given = `${run.tree.find('/chosen')?.string('bootargs') ?? ''} ${commandLine ?? ''}`.trim();
  const words = (config.stateOf('CMDLINE_FORCE') === 'y' ? own : given || own).split(/\s+/);
  return words.includes('--') ? words.slice(0, words.indexOf('--')) : words;
}

export const rootOf = (board: BoardBuild, entry: BootEntry): string | undefined =>
  argumentsOf(board, entry)
    .findLast((word) => word.startsWith('root='))
    ?.slice('root='.length)
    .replaceAll('"', '');

/** Undefined where nothing shows whether the bootloader passes one. */
function hasInitramfs(board: BoardBuild, entry: BootEntry): boolean | undefined {
  const { config, run } = board;
  if (config.stateOf('BLK_DEV_INITRD') === 'n') return false;
  if (config.stringOf('INITRAMFS_SOURCE') !== '') return true;
  if (argumentsOf(board, entry).some((word) => word.startsWith('initrd='))) return true;
  return entry.hasInitramfs ?? (run.tree.find('/chosen')?.has('linux,initrd-start') || undefined);
}

function buildsBehind(device: Device, { builds }: BoardBuild): Build[] {
  const devices = new Set([device]);
  for (const { parent, suppliers } of devices)
    for (const next of [parent ?? [], ...suppliers].flat()) devices.add(next);
  return [...devices].flatMap((each) => builds.get(each) ?? []);
}

/** The drivers on each way to a disk of that name. Undefined where the name does not show that it is on USB or PCIe. */
export function waysTo(root: string, board: BoardBuild): Build[][] | undefined {
  const { run, builds, storage } = board;
  if (root.startsWith('/dev/nvme')) {
    const disks = [...builds.keys()].filter((device) => !device.node && pciFunctionOf(device).classCode === NVME_CLASS);
    return disks.length > 0 ? disks.map((disk) => buildsBehind(disk, board)) : undefined;
  }
  if (!root.startsWith('/dev/sd') || !storage) return undefined;
  if ([...run.enabledNodes].some(({ baseName }) => OTHER_DISKS.test(baseName))) return undefined;
  const live = liveConnectors(run).map(({ controller }) => controller);
  const hosts = [...builds.keys()].filter(({ node }) => node && live.includes(node));
  return hosts.length > 0 ? hosts.map((host) => [storage, ...buildsBehind(host, board)]) : undefined;
}

/** It may be on any of the ways, so only what all of them need is certain. */
function commonTo(ways: readonly Build[][], pick: (build: Build) => readonly string[]): string[] {
  const [first = [], ...others] = ways.map((way) => way.filter(({ isOptional }) => !isOptional).flatMap(pick));
  return [...new Set(first)].filter((name) => others.every((other) => other.includes(name)));
}

/** The symbols that the root device needs, and that are off. */
export function lackingForRoot(board: BoardBuild, entry: BootEntry): string[] {
  return commonTo(waysTo(rootOf(board, entry) ?? '', board) ?? [], ({ needs }) => symbolsIn('n', needs));
}

export function* rootFindings(board: BoardBuild, entry: BootEntry): Iterable<Finding> {
  const root = rootOf(board, entry);
  const ways = root === undefined ? undefined : waysTo(root, board);
  if (!ways) return;
  const { config, run } = board;
  const initramfs = hasInitramfs(board, entry);
  const modules = commonTo(ways, ({ needs }) => symbolsIn('m', needs));
  const files = commonTo(ways, ({ firmware }) => firmware);
  if (initramfs || modules.length + files.length === 0) return;

  const needed = [
    ...(modules.length > 0 ? [`the module${modules.length > 1 ? 's' : ''} of ${listOf(spelt(modules))}`] : []),
    ...files.map((file) => `the firmware ${file}`),
  ];
  const settings = [
    ...spelt(modules, '=y'),
    ...(files.length > 0 ? [`CONFIG_EXTRA_FIRMWARE="${files.join(' ')}"`] : []),
  ];
  const chosen = run.tree.find('/chosen');
  yield {
    id: 'root-needs-initramfs',
    severity: 'warning',
    message: `root=${root} cannot be mounted without ${needed.join(', and ')}, and ${initramfs === false ? 'there is no' : 'nothing here shows an'} initramfs`,
    at: config.siteOf(modules[0] ?? '') ?? { node: chosen ?? run.tree.root, property: chosen && 'bootargs' },
    fix: `set ${listOf(settings)}, or boot with an initramfs that holds ${modules.length + files.length > 1 ? 'them' : 'it'}`,
  };
}
