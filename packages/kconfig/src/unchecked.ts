import type { BootEntry, Unchecked } from '@sdk/run';
import { someOf, type BoardBuild } from './board-build.js';
import { spelt, symbolsIn } from './needs.js';
import { rootOf, waysTo } from './root.js';

/** What a configuration leaves open, in place of the entry that asks for one. */
export function uncheckedIn(board: BoardBuild, entry: BootEntry): Unchecked {
  const { config, builds, storage } = board;
  const all = [...builds.values(), ...(storage ? [storage] : [])];
  const needs = all.flatMap((build) => build.needs);
  const [unknown, modules] = [symbolsIn(undefined, needs), symbolsIn('m', needs)];
  const files = [...new Set(all.flatMap(({ firmware }) => firmware))];
  const root = rootOf(board, entry);
  const isRootOpen = root === undefined || !(root.startsWith('/dev/mmcblk') || waysTo(root, board));
  const open = [
    unknown.length > 0 &&
      `${someOf(spelt(unknown))}, which ${config.name} does not mention${config.isComplete ? '' : ' (give the whole .config)'}`,
    modules.length > 0 && `whether the modules of ${someOf(spelt(modules))} are installed`,
    files.length > 0 && `whether /lib/firmware has ${someOf(files)}`,
    isRootOpen && `the way to the root file system (${root === undefined ? 'no root= is given' : `root=${root}`})`,
    "the drivers of other assumed devices, and whether the kernel's version knows this chip (boot --kernel IMAGE)",
  ];
  return { id: 'kernel-config', message: open.filter(Boolean).join('; ') };
}
