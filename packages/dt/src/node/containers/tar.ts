import { decodeText } from '../../bytes.js';
import { DtError } from '../../errors.js';

const BLOCK = 512;
const FIELDS = {
  name: [0, 100],
  size: [124, 12],
  type: [156, 1],
  link: [157, 100],
  magic: [257, 6],
  prefix: [345, 155],
} as const;
const HARD_LINK = '1';
const KINDS: Readonly<Record<string, TarEntry['kind']>> = {
  '': 'file',
  0: 'file',
  [HARD_LINK]: 'file',
  2: 'link',
  5: 'folder',
};

export interface TarEntry {
  /** The parts of its path. */
  readonly names: readonly string[];
  readonly kind: 'file' | 'folder' | 'link';
  readonly data: Uint8Array;
}

function untilZero(bytes: Uint8Array): string {
  const end = bytes.indexOf(0);
  return decodeText(bytes, 0, end < 0 ? bytes.length : end);
}

function field(header: Uint8Array, name: keyof typeof FIELDS): string {
  const [start, length] = FIELDS[name];
  return untilZero(header.subarray(start, start + length));
}

const partsOf = (path: string) => path.split('/').filter((name) => name !== '' && name !== '.');

export const isTar = (bytes: Uint8Array) => /^ustar ?$/.test(field(bytes, 'magic'));

/** Lists a POSIX, pax or GNU archive. */
export function tarEntries(bytes: Uint8Array, file: string): TarEntry[] {
  const entries: TarEntry[] = [];
  const files = new Map<string, Uint8Array>();
  // What did not fit in the next header.
  let long: Partial<Record<string, string>> = {};
  for (let at = 0; bytes[at] !== 0;) {
    const header = bytes.subarray(at, at + BLOCK);
    const size = parseInt(field(header, 'size'), 8);
    // Half a tree would boot, and be blamed for what it lacks.
    if (!isTar(header) || !(size >= 0) || at + BLOCK + size > bytes.length) {
      throw new DtError(`${file}: the tar archive is truncated or damaged at byte ${at}`);
    }
    const data = bytes.subarray(at + BLOCK, at + BLOCK + size);
    at += BLOCK + Math.ceil(size / BLOCK) * BLOCK;

    const type = field(header, 'type');
    if (type === 'L') long.path = untilZero(data);
    else if (type === 'K') long.linkpath = untilZero(data);
    else if (type === 'x') {
      for (const [, key, value] of decodeText(data).matchAll(/^\d+ (\w+)=(.*)$/gm)) long[key!] = value;
    } else {
      // GNU tar keeps times where POSIX has the prefix.
      const prefix = field(header, 'magic') === 'ustar' ? field(header, 'prefix') : '';
      const names = partsOf(long.path ?? `${prefix}/${field(header, 'name')}`);
      const contents = type === HARD_LINK ? files.get(partsOf(long.linkpath ?? field(header, 'link')).join('/')) : data;
      if (!contents) throw new DtError(`${file}: ${names.join('/')} is a hard link to a file that the archive lacks`);
      files.set(names.join('/'), contents);
      const kind = KINDS[type];
      // macOS adds a `._name` beside each file.
      if (kind && !names.at(-1)?.startsWith('._')) entries.push({ names, kind, data: contents });
      long = {};
    }
  }
  return entries;
}
