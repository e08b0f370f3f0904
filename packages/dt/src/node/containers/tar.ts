import { decodeText } from '../../bytes.js';
import { DtError } from '../../errors.js';

const BLOCK = 512;
const FIELDS = { name: [0, 100], size: [124, 12], type: [156, 1], magic: [257, 6], prefix: [345, 155] } as const;
const KINDS: Readonly<Record<string, TarEntry['kind']>> = { '': 'file', 0: 'file', 2: 'link', 5: 'folder' };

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

export const isTar = (bytes: Uint8Array) => /^ustar ?$/.test(field(bytes, 'magic'));

/** Lists a POSIX, pax or GNU archive. */
export function tarEntries(bytes: Uint8Array, file: string): TarEntry[] {
  const entries: TarEntry[] = [];
  let longName: string | undefined;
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
    if (type === 'L') longName = untilZero(data);
    else if (type === 'x') longName = /^\d+ path=(.*)$/m.exec(decodeText(data))?.[1];
    else if (type !== 'K') {
      // GNU tar keeps times where POSIX has the prefix.
      const prefix = field(header, 'magic') === 'ustar' ? field(header, 'prefix') : '';
      const names = (longName ?? `${prefix}/${field(header, 'name')}`).split('/').filter((name) => !/^\.?$/.test(name));
      const kind = KINDS[type];
      // macOS adds a `._name` beside each file.
      if (kind && !names.at(-1)?.startsWith('._')) entries.push({ names, kind, data });
      longName = undefined;
    }
  }
  return entries;
}
