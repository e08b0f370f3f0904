import { existsSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { BootOptions, BootReport, Diagnosis } from '@sdk/board';
import { boot } from '@sdk/board/lazy';
import { CompileCache, type DeviceTree, type FileLoader, type SourceLocation } from '@sdk/dt';
import { diskLoader } from '@sdk/dt/node';
import type { FixProject } from '@sdk/fix';
import { loadBoard, type BoardInput } from './board-input.js';

/** A board on disk. Where it is a blob, `file` is an overlay that does not exist yet. */
export interface DiskProject extends FixProject {
  readonly isNewOverlay: boolean;
}

const statusOf = (path: string) => (existsSync(path) ? statSync(path) : undefined);

/** The first input that cannot be read a second time, as trying a fix must. */
export function streamAmong(file: string, { overlay = [], pinmux, config }: BoardInput): string | undefined {
  const isStream = (path: string) => statusOf(path)?.isFile() === false && !statusOf(path)?.isDirectory();
  return [file, ...overlay, pinmux ?? file, config ?? file].find((path) => path === '-' || isStream(path));
}

function isSource(file: string, { root }: DeviceTree): boolean {
  let at: SourceLocation | undefined = root.locations[0];
  while (at?.includedFrom) at = at.includedFrom;
  if (!at || at.file === file) return at !== undefined;
  // The output of cpp names the files that it was made from.
  return (
    statusOf(file)?.isFile() === true &&
    /^# *(line )?\d+ "/.test(Buffer.from(diskLoader.read(file) ?? '').toString('latin1', 0, 20))
  );
}

export const blobOf = (overlay: string): string => overlay.replace(/\.dtso$/, '.dtbo');

/** Beside the blob, under a name that is free as source and as a blob. */
function newOverlayFor(file: string): string {
  const folder = statusOf(file)?.isDirectory() ? '.' : dirname(file);
  const stem = basename(file)
    .replace(/\.\w+(#.*)?$/, '')
    .replace(/[,#]/g, '-');
  for (let number = 1; ; number++) {
    const path = join(folder, `${stem}-fix${number > 1 ? `-${number}` : ''}.dtso`);
    if (!existsSync(path) && !existsSync(blobOf(path))) return path;
  }
}

export function diskProject(file: string, flags: BoardInput, options: BootOptions, tree: DeviceTree): DiskProject {
  const isNewOverlay = !isSource(file, tree);
  const main = isNewOverlay ? newOverlayFor(file) : file;
  const cache = new CompileCache();
  let replaced: ReadonlyMap<string, Uint8Array> = new Map();
  const loader: FileLoader = { ...diskLoader, read: (path) => replaced.get(path) ?? diskLoader.read(path) };
  return {
    file: main,
    isNewOverlay,
    overlays: [flags.overlay ?? [], flags.pinmux ?? []]
      .flat()
      .map((path) => (existsSync(path) ? path : path.replace(/,[^/]*$/, ''))),
    hasWiring: options.wiring !== undefined,
    read: (path) => (isNewOverlay && path === main ? '' : diskLoader.read(path)),
    async boot(next) {
      for (const path of [...replaced.keys(), ...next.keys()]) if (path !== main) cache.forget(path);
      replaced = next;
      const overlay = [...(flags.overlay ?? []), ...(isNewOverlay && next.has(main) ? [main] : [])];
      const board = await loadBoard(
        file,
        { ...flags, plugins: options.plugins, overlay, loader, say: () => {} },
        cache,
      );
      return (await boot(board.tree, { ...options, firmware: board.firmware })).diagnose();
    },
  };
}

/** The report with its tried fixes. A clean board does not even load the code for them. */
export async function triedOn(
  file: string,
  flags: BoardInput,
  options: BootOptions,
  diagnosis: Diagnosis,
): Promise<BootReport> {
  const { report, tree } = diagnosis;
  if (report.findings.every(({ severity }) => severity === 'note') || streamAmong(file, flags)) return report;
  return (await import('@sdk/fix')).withFixes(diskProject(file, flags, options, tree), diagnosis);
}
