import { hex } from '../bytes.js';
import type { DtProperty } from '../tree/property.js';
import { holds64Bits, holdsAddresses, holdsNames, isQuantity } from './conventions.js';
import { layoutOf } from './layout.js';
import type { Target, Targets } from './references.js';

const CELLS_PER_ROW = 8;
const BYTES_PER_ROW = 16;
const strictUtf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
const ESCAPES: Readonly<Record<string, string>> = { '"': '\\"', '\\': '\\\\', '\n': '\\n', '\t': '\\t', '\r': '\\r' };

/** A value as the parts that source separates with commas. None for an empty one. */
export function formatValue(property: DtProperty, targets: Targets, refer: (target: Target) => string): string[] {
  const { name, size } = property;
  if (size === 0) return [];
  const offsets = [...targets.keys()].sort((a, b) => a - b);
  const inCells = size % 4 === 0 && offsets.every((byte) => byte % 4 === 0);
  const layout = layoutOf(property);

  const numeric = layout ?? (inCells && (isQuantity(name) || holdsAddresses(name) || name.endsWith('phandle')));
  const strings = numeric || targets.size > 0 ? undefined : asStrings(property);
  if (strings) return strings.map((text) => `"${text.replace(/["\\\n\t\r]/g, (found) => ESCAPES[found]!)}"`);
  if (!inCells) return mixedRows(property.bytes, offsets, (byte) => refer(targets.get(byte)!));

  if (holds64Bits(name) && size % 8 === 0 && targets.size === 0) {
    const join = (index: number) => (BigInt(property.cell(2 * index)) << 32n) | BigInt(property.cell(2 * index + 1));
    return [`/bits/ 64 <${Array.from({ length: size / 8 }, (_, index) => join(index)).join(' ')}>`];
  }

  const number = numberStyle(name);
  const rows = layout?.rows ?? guessRows(size / 4, offsets);
  return rows.map((first, row) => {
    const cells = property.cells(first, (rows[row + 1] ?? size / 4) - first).map((value, index) => {
      const target = targets.get((first + index) * 4);
      return target ? refer(target) : number(value);
    });
    return `<${cells.join(' ')}>`;
  });
}

function numberStyle(name: string): (value: number) => string {
  if (holdsAddresses(name) || name.endsWith('phandle')) return hex;
  if (isQuantity(name)) return (value) => (value >= 0xfff00000 ? `(${value | 0})` : String(value));
  return (value) => (value < 1024 || value % 1000 === 0 ? String(value) : hex(value));
}

/** A row for each reference if the value starts with one; otherwise rows of equal length. */
function guessRows(length: number, references: readonly number[]): number[] {
  if (references[0] === 0) return references.map((byte) => byte / 4);
  return Array.from({ length: Math.ceil(length / CELLS_PER_ROW) }, (_, row) => row * CELLS_PER_ROW);
}

function asStrings({ name, bytes }: DtProperty): string[] | undefined {
  if (bytes.at(-1) !== 0) return undefined;
  let text: string;
  try {
    text = strictUtf8.decode(bytes.subarray(0, -1));
  } catch {
    return undefined;
  }
  if (/(?![\0\n\t\r])\p{C}/u.test(text)) return undefined;
  const strings = text.split('\0');
  if (holdsNames(name) || bytes.length === 1) return strings;
  // Short runs of text with gaps, or with anything unusual, are more often numbers.
  const doubtful = bytes.length % 4 === 0 && bytes.length <= 8 && /[^\0 -~]/.test(text);
  return doubtful || strings.includes('') ? undefined : strings;
}

function mixedRows(bytes: Uint8Array, references: readonly number[], refer: (byte: number) => string): string[] {
  const rows: string[] = [];
  let at = 0;
  for (const end of [...references, bytes.length]) {
    for (; at < end; at += BYTES_PER_ROW) {
      const row = bytes.subarray(at, Math.min(end, at + BYTES_PER_ROW));
      rows.push(`[${Array.from(row, (byte) => byte.toString(16).padStart(2, '0')).join(' ')}]`);
    }
    if (end < bytes.length) rows.push(`<${refer(end)}>`);
    at = end + 4;
  }
  return rows;
}
