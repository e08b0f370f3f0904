import { printable } from '../printable.js';
import type { DeviceTree } from '../tree/device-tree.js';
import type { DtNode } from '../tree/node.js';
import type { DtProperty } from '../tree/property.js';
import { bytesToText } from '../source/encoding.js';

const ESCAPES = new Map([...'\0\x07\b\t\n\v\f\r"\\'].map((character, index) => [character, '0abtnvfr"\\'[index]!]));

const digits = (value: number | bigint, least: number) => value.toString(16).padStart(least, '0');

/** A tree as `dtc -I dtb -O dts` 1.6 lists it: no references, and each value's type guessed from its bytes. */
export function listTree(tree: DeviceTree): string {
  const lines = ['/dts-v1/;', ''];
  for (const { address, size } of tree.reservations) {
    lines.push(`/memreserve/\t0x${digits(address, 16)} 0x${digits(size, 16)};`);
  }
  // dtc knows labels only from source.
  const isSource = tree.root.marks.length > 0 || tree.plugin;
  const list = (node: DtNode, indent: string) => {
    const labels = isSource && node.parent ? node.labels.map((label) => `${label}: `).join('') : '';
    lines.push(`${indent}${labels}${printable(node.name) || '/'} {`);
    for (const property of node.properties) {
      lines.push(`${indent}\t${printable(property.name)}${property.size > 0 ? ` = ${valueOf(property)}` : ''};`);
    }
    for (const child of node.children) {
      lines.push('');
      list(child, `${indent}\t`);
    }
    lines.push(`${indent}};`);
  };
  list(tree.root, '');
  return `${lines.join('\n')}\n`;
}

function valueOf(property: DtProperty): string {
  const { bytes } = property;
  if (isText(bytes)) return quoted(bytesToText(bytes.subarray(0, -1)));
  if (bytes.length % 4 === 0)
    return `<${property
      .cells()
      .map((cell) => `0x${digits(cell, 2)}`)
      .join(' ')}>`;
  return `[${Array.from(bytes, (byte) => digits(byte, 2)).join(' ')}]`;
}

function isText(bytes: Uint8Array): boolean {
  const isCharacter = (byte: number) => (byte >= 0x20 && byte < 0x7f) || (byte >= 0x07 && byte <= 0x0d);
  const characters = bytes.reduce((count, byte) => count + Number(byte !== 0), 0);
  return bytes.at(-1) === 0 && 2 * characters >= bytes.length && bytes.every((byte) => byte === 0 || isCharacter(byte));
}

/** dtc writes `\0` before a digit too, which reads back as another byte. There the string is split instead. */
function quoted(text: string): string {
  const escape = (character: string, at: number) =>
    character === '\0' && /[0-7]/.test(text.charAt(at + 1)) ? '", "' : `\\${ESCAPES.get(character)}`;
  return `"${text.replace(/[^ !#-[\]-~]/g, escape)}"`;
}
