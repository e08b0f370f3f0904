import { isPinTableSource } from '@sdk/board/node';
import { DtError } from '@sdk/dt';
import { loadTree, readTextFile } from '@sdk/dt/node';
import { basename } from 'pathe';
import { disk } from '#disk';
import type { InputFile, Role } from '../messages.js';

const INCLUDE = /^[ \t]*(?:#[ \t]*include|\/include\/)[ \t]*["<]([^">\n]+)/gm;
const LOG_LINE = /\[ *\d+\.\d{6}\]|^.{0,60} kernel: |^Booting Linux on |\b[\da-f]{6,}\.[\w-]+: /m;
const LOG_NAME = /\.log$|(?:dmesg|deferred|lspci|lsusb)[^/]*$/;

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

/** The start of a log that is over the size limit, or begins with a serial line's noise. */
function headOfLog(path: string): string | undefined {
  const head = new TextDecoder().decode(disk.file(path)?.subarray(0, 1 << 18));
  return /^\[ *\d+\.\d{6}\] /m.test(head) && !/\.(?:tar|tgz|gz)$/.test(path) ? head : undefined;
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
  return LOG_NAME.test(path) || LOG_LINE.test(text) ? 'log' : undefined;
}

/** Keeps the roles that files have, and guesses the rest. A new board, wiring file or pin table replaces the last. */
export function rolesOf(files: readonly InputFile[]): Role[] {
  // A log may be too large to read whole.
  const texts = files.map(({ path, role }) => (role === 'log' ? '' : (textOf(path) ?? headOfLog(path))));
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
