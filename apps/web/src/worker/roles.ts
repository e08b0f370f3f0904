import { isPinTableSource } from '@sdk/board/node';
import { DtError } from '@sdk/dt';
import { loadTree, readTextFile } from '@sdk/dt/node';
import { basename } from 'pathe';
import { disk } from '#disk';
import type { InputFile, Role } from '../messages.js';

const INCLUDE = /^[ \t]*(?:#[ \t]*include|\/include\/)[ \t]*["<]([^">\n]+)/gm;
const LOG_LINE = /^(?:<\d>)?\[ *\d+\.\d+\] |^.{0,60} kernel: |^Booting Linux on /m;

/** What `read` gives, unless the file is unusable. The boot says why, if it needs the file. */
export function ifUsable<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof DtError) return undefined;
    throw error;
  }
}

/** Undefined for a binary file. */
export function textOf(path: string): string | undefined {
  // UTF-16 has zero bytes too, but never three together.
  const head = String.fromCharCode(...(disk.file(path)?.subarray(0, 512) ?? []));
  if (head.includes('\0\0\0') || head.startsWith('\x1f\x8b')) return undefined;
  return ifUsable(() => readTextFile(path));
}

/** Undefined for what says nothing of itself. */
function roleOf(path: string, text: string | undefined, included: ReadonlySet<string>): Role | undefined {
  if (text === undefined) {
    const tree = ifUsable(() => loadTree(`./${path}`, { openFit: true }));
    if (tree) return tree.isOverlay ? 'overlay' : 'board';
    if (path.endsWith('.dtbo')) return 'overlay';
    return path.endsWith('.dtb') ? 'board' : undefined;
  }
  if (included.has(basename(path)) || path.endsWith('.h')) return 'include';
  if (/\.ya?ml$/.test(path)) return 'wiring';
  if (path.endsWith('.cfg') || (path.endsWith('.dtsi') && isPinTableSource(text))) return 'pins';
  if (/\.dt[sb]o$/.test(path) || /^[ \t]*(?:\/dts-v1\/;[ \t]*)?\/plugin\/;/m.test(text)) return 'overlay';
  if (path.endsWith('.dtsi')) return 'include';
  if (/\.dt[sb]$/.test(path) || text.includes('/dts-v1/')) return 'board';
  return path.endsWith('.log') || LOG_LINE.test(text) ? 'log' : undefined;
}

/** Keeps the roles that files have, and guesses the rest. A new board, wiring file or pin table replaces the last. */
export function rolesOf(files: readonly InputFile[]): Role[] {
  const texts = files.map(({ path }) => textOf(path));
  const includes = texts.flatMap((text = '') => Array.from(text.matchAll(INCLUDE), ([, name]) => basename(name!)));
  const included = new Set(includes);
  const roles = files.map(({ path, role }, index) => role ?? roleOf(path, texts[index], included));

  // With no better board, the libraries say what an unknown file is.
  if (!roles.includes('board') && roles.includes(undefined)) roles[roles.indexOf(undefined)] = 'board';
  for (const single of ['board', 'wiring', 'pins'] as const) {
    const holders = [...roles.keys()].filter((index) => roles[index] === single);
    const fresh = holders.filter((index) => files[index]!.role === undefined);
    // Among several, only the user can choose.
    const kept = fresh.length > 1 ? undefined : (fresh[0] ?? holders[0]);
    for (const index of holders) if (index !== kept) roles[index] = 'unused';
  }
  return roles.map((role) => role ?? 'unused');
}
