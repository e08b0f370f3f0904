import { describe, expect, it } from 'vitest';
import { compile, readBlob } from './index.js';
import { board, hexOf, loaderOf, overlay, refusal } from './test-support.js';

const value = (source: string, files = {}) =>
  hexOf(board(`/ { x = ${source}; n: n { }; };`, files).root.property('x')?.bytes);
const names = (items: readonly { name: string }[] | undefined) => items?.map(({ name }) => name);

describe('values', () => {
  it.each([
    ['<1 0x20 010 7U 8ULL>', '0000000100000020000000080000000700000008'],
    ['< 0  4294967295\t0xFf 0X1 00 0>', '00000000ffffffff000000ff000000010000000000000000'],
    ['<(-1) (~0) (!5)>', 'ffffffffffffffff00000000'],
    ['<(1 + 2 * 3) (1 << 4 | 1) (7 % 4 ? 5 : 6) (2 > 1 && 0 || 3 == 3)>', '00000007000000110000000500000001'],
    ['/bits/ 64 <(0x20000000000001 + 1) (1 << 63) (1 << 64)>', '002000000000000280000000000000000000000000000000'],
    ['<((-1) > 0) ((-8) >> 60)>', '000000010000000f'],
    ["/bits/ 8 <'a' '\\n' '\\'' (-2)>, /bits/ 16 <0x1234>", '610a27fe1234'],
    [String.raw`"\a\b\t\n\v\f\r\\\"\x41\101\q"`, '0708090a0b0c0d5c2241417100'],
    [String.raw`"a\0b", ""`, '6100620000'],
    ['"é"', 'c3a900'],
    ['[0102 ab mid: CD]', '0102abcd'],
    ['a: <b: 1 c:> d:, e: "f"', '000000016600'],
    ['&n, <&n>, &{/}, <&{/n}>', '2f6e00000000012f0000000001'],
  ])('%s', (source, bytes) => expect(value(source)).toBe(bytes));

  it.each(['0x', '0xU', '08', '1a', '0x1g', '1UU'])('refuses %s as a number, among good ones', (number) => {
    expect(refusal(() => value(`<1 ${number} 2>`)).message).toContain(`'${number}' is not a valid number`);
  });

  it('reads a file, or part of one, with /incbin/', () => {
    expect(value('/incbin/("blob"), /incbin/("blob", 1, 2)', { blob: Uint8Array.of(1, 2, 3, 4) })).toBe('010203040203');
  });

  it('cuts a number to its cell, with a warning', () => {
    const tree = board('/ { x = <0x100000002>; };');
    expect(tree.root.u32('x')).toBe(2);
    expect(tree.warnings).toMatchObject([{ message: expect.stringContaining('cut to 0x2'), location: { column: 10 } }]);
  });
});

describe('nodes', () => {
  it('merges by root, label, path and label-relative path', () => {
    const tree = board('/ { a: a { b { }; }; }; / { a { w; }; }; &a { x; }; &{/a} { y; }; more: &{a/b} { z; };');
    expect(names(tree.find('/a')?.properties)).toEqual(['w', 'x', 'y']);
    expect(tree.find('&more')).toBe(tree.find('/a/b'));
    expect(tree.find('&more')?.has('z')).toBe(true);
  });

  it('keeps the place of what is deleted and then set again', () => {
    const tree = board('/ { x; y; a { old; }; b { }; }; / { /delete-property/ x; /delete-node/ a; }; / { x; a { }; };');
    expect(names(tree.root.properties)).toEqual(['x', 'y']);
    expect(names(tree.root.children)).toEqual(['a', 'b']);
    expect(tree.find('/a')?.properties).toEqual([]);
  });

  it('lets a label move once its node is deleted', () => {
    const tree = board('/ { l: a { }; }; / { l: b { }; }; /delete-node/ &l; &l { x; };');
    expect(names(tree.root.children)).toEqual(['b']);
    expect(tree.find('/b')?.has('x')).toBe(true);
  });

  it('drops /omit-if-no-ref/ nodes unless they are referred to, or symbols are wanted', () => {
    const source =
      '/ { x = <&a>; /omit-if-no-ref/ a: a { }; /omit-if-no-ref/ b: b { }; c: c { }; }; /omit-if-no-ref/ &c;';
    expect(names(board(source).root.children)).toEqual(['a']);
    expect(names(board(source, {}, { symbols: true }).root.children)).toEqual(['a', 'b', 'c', '__symbols__']);
  });

  it('numbers phandles in order of use, around the explicit ones', () => {
    const tree = board(
      '/ { x = <&c &a &b &d>; a: a { }; b: b { phandle = <2>; }; c: c { }; d: d { linux,phandle = <&d>; }; };',
    );
    expect(tree.root.cells('x')).toEqual([1, 3, 2, 4]);
    expect(tree.byPhandle(4)?.name).toBe('d');
  });

  it('records reservations and the boot CPU', () => {
    const blob = board('first: /memreserve/ 0x100000000 (4 * 1024); / { cpus { cpu@7 { reg = <7>; }; }; };').toBlob();
    expect(readBlob(blob).reservations).toEqual([{ address: 0x100000000n, size: 4096n }]);
    expect(Buffer.from(blob).readUInt32BE(28)).toBe(7);
  });

  it('reads /include/ without the preprocessor, even inside a value', () => {
    const files = { 'raw.dtsi': 'NAME; // "\nx = <1 /include/ "cell" 3>;', cell: '2' };
    const { root } = board('#define NAME other\n/ { y = "/include/ \\"no\\""; /include/ "raw.dtsi" };', files);
    expect(names(root.properties)).toEqual(['y', 'NAME', 'x']);
    expect(root.cells('x')).toEqual([1, 2, 3]);
  });

  it('writes the fixups of an overlay', () => {
    const tree = overlay('&base { x = <0 &own &far>; own: n { }; }; &{/soc} { y; };');
    expect(tree.find('/__fixups__')?.strings('far')).toEqual(['/fragment@0/__overlay__:x:8']);
    expect(tree.find('/__fixups__')?.strings('base')).toEqual(['/fragment@0:target:0']);
    expect(tree.find('/__local_fixups__/fragment@0/__overlay__')?.cells('x')).toEqual([4]);
    expect(tree.find('/fragment@1')?.string('target-path')).toBe('/soc');
  });
});

describe('files as people save them', () => {
  const clean = '/dts-v1/;\n#include "a.h"\n// café\n/ {\n\tx = <SUM>, "né";\n};\n';
  const header = '#define SUM (1 + \\\n 2)\n';
  const utf16 = (text: string) => Buffer.from(text, 'utf16le');
  const blob = (save: (text: string) => string | Uint8Array) =>
    hexOf(compile(save(clean), { loader: loaderOf({ 'a.h': save(header) }) }).root.property('x')?.bytes);

  it.each<[string, (text: string) => string | Uint8Array]>([
    ['UTF-8', (text) => Buffer.from(text)],
    ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
    ['CR', (text) => text.replaceAll('\n', '\r')],
    ['a byte-order mark', (text) => Buffer.from(`\ufeff${text}`)],
    ['UTF-16LE', (text) => utf16(`\ufeff${text}`)],
    ['UTF-16BE', (text) => utf16(`\ufeff${text}`).swap16()],
    ['UTF-16 without a mark', utf16],
    ['Latin-1 in a comment', (text) => Buffer.concat([Buffer.from('/* \xa9 */', 'latin1'), Buffer.from(text)])],
    ['no final newline', (text) => text.trimEnd()],
  ])('%s', (_, save) => expect(blob(save)).toBe('000000036ec3a900'));

  it.each([
    ['/ { x\u00a0= <1>; };', 'non-breaking space (U+00A0)'],
    ['/ { x = <1>;\n\u00a0y; };', 'non-breaking space (U+00A0)'],
    ['/ { x = “a”; };', 'curly double quote (U+201C)'],
    ['/ { x = "a”;\n};', 'curly double quote (U+201D)'],
    ['/ { x = <(–1)>; };', 'en dash (U+2013)'],
    ['#include “a.h”', 'curly double quote (U+201C)'],
    ['#define\u00a0A 1', 'non-breaking space (U+00A0)'],
  ])('names the pasted character in %j', (source, name) =>
    expect(refusal(() => board(source)).message).toContain(name),
  );
});
