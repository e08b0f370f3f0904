import {
  chmodSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  rmSync,
  statSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { board, refusal } from '../test-support.js';
import { loadTree, readTextFile, writeFileAtomically } from './index.js';

function folderWith(files: Record<string, string | Uint8Array>) {
  const root = mkdtempSync(join(tmpdir(), 'dt-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), contents);
  }
  return (name = '') => join(root, name);
}

describe('readTextFile', () => {
  const text = 'name: café\r\nnext\r';
  it.each([
    ['UTF-8 with a mark', Buffer.from(`\ufeff${text}`)],
    ['UTF-16', Buffer.from(text, 'utf16le')],
    ['big-endian UTF-16 with a mark', Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
  ])('reads %s', (_, bytes) => expect(readTextFile(folderWith({ file: bytes })('file'))).toBe('name: café\nnext\n'));

  it('names the kind of file that it cannot read', () => {
    const folder = folderWith({})();
    expect(refusal(() => readTextFile(folder, 'script')).message).toBe(
      `cannot read the script ${folder}: it is a folder`,
    );
  });
});

describe('loadTree', () => {
  it("finds the kernel's headers, for an overlay kept elsewhere too", () => {
    const at = folderWith({
      'linux/scripts/dtc/include-prefixes/dt-bindings/n.h': '#define N 7',
      'linux/arch/arm/boot/dts/b.dts': '/dts-v1/;\n#include <dt-bindings/n.h>\n/ { l: n { x = <N>; }; };',
      'o.dtso': '/dts-v1/; /plugin/;\n#include <dt-bindings/n.h>\n&l { y = <N>; };',
    });
    const node = loadTree(at('linux/arch/arm/boot/dts/b.dts'), { overlays: [at('o.dtso')] }).find('/n');
    expect([node?.u32('x'), node?.u32('y')]).toEqual([7, 7]);
  });

  it('tells a blob by its content', () => {
    expect(loadTree(folderWith({ 'b.dts': board('/ { x; };').toBlob() })('b.dts')).root.has('x')).toBe(true);
  });

  it('reads a folder like /proc/device-tree', () => {
    const at = folderWith({ name: '\0', compatible: 'a\0b\0', 'usb@1/name': 'usb\0', '__symbols__/usb': '/usb@1\0' });
    const tree = loadTree(at());
    expect(tree.root.compatible).toEqual(['a', 'b']);
    expect(tree.find('&usb')).toMatchObject({ name: 'usb@1', properties: [] });
  });

  it('says why it cannot read something', () => {
    const at = folderWith({ gz: Uint8Array.of(0x1f, 0x8b, 8), image: new Uint8Array(64), huge: '' });
    truncateSync(at('huge'), 65 << 20);
    const message = (name: string) => refusal(() => loadTree(at(name))).message;
    expect(message('none')).toBe(`cannot read ${at('none')}: no such file or directory`);
    expect(message('gz')).toContain('compressed with gzip');
    expect(message('image')).toContain('neither source nor a device tree blob');
    expect(message('huge')).toContain('limit of 64 MiB');
    expect(message('')).toContain('not one like /proc/device-tree');
  });
});

describe('writeFileAtomically', () => {
  it('replaces the file behind a link, and keeps its permissions', () => {
    const at = folderWith({ file: 'old' });
    chmodSync(at('file'), 0o600);
    symlinkSync('file', at('link'));
    const { ino } = statSync(at('file'));
    writeFileAtomically(at('link'), 'new');
    expect([readFileSync(at('file'), 'utf8'), readlinkSync(at('link')), statSync(at('file')).mode & 0o777]).toEqual([
      'new',
      'file',
      0o600,
    ]);
    expect(statSync(at('file')).ino).not.toBe(ino);
  });

  it('leaves nothing behind when it fails', () => {
    const at = folderWith({ 'folder/file': '' });
    expect(refusal(() => writeFileAtomically(at('folder'), 'x')).message).toContain('it is a folder');
    expect(refusal(() => writeFileAtomically(at('none/file'), 'x')).message).toContain('no such file or directory');
    expect(readdirSync(at())).toEqual(['folder']);
  });
});
