import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { compile, CompileCache } from '../index.js';
import { board, loaderOf, refusal, underlined } from '../test-support.js';

function expansion(definitions: string, use: string) {
  const quote = '#define QUOTE(...) #__VA_ARGS__\n#define SHOW(...) QUOTE(__VA_ARGS__)';
  return board(`${quote}\n${definitions}\n/ { x = SHOW(${use}); };`).root.string('x');
}

describe('macros', () => {
  it.each([
    ['#define A B\n#define B 2', 'A', '2'],
    ['#define A A + B\n#define B A', 'A', 'A + A'],
    ['#define F(a) [a]', 'F((1, 2)) F F()', '[(1, 2)] F []'],
    ['#define F(a) a*G\n#define G(a) F(a)', 'F(2)(9)', '2*9*G'],
    ['#define CAT(a, b) a ## b\n#define AB 7', 'CAT(A, B) CAT(, x) CAT(AB, 1)', '7 x AB1'],
    ['#define CAT(a, b) a ## b\n#define X(a, b) CAT(a, b)\n#define N(a) X(n, X(-,a))', 'N(b-c) CAT(n, -)', 'n-b-c n -'],
    ['#define G(a) x a\n#define A G()y', 'A', 'x y'],
    ['#define S(a) #a', 'S( a  "b" )', String.raw`"a \"b\""`],
    ['#define V(a, ...) a(__VA_ARGS__)', 'V(f, 1, 2) V(g)', 'f(1, 2) g()'],
    ['#define V(a, rest...) (a, ## rest)', 'V(1) V(1, 2)', '(1) (1, 2)'],
    ['#define V(...) 0 __VA_OPT__(+ __VA_ARGS__)', 'V() V(1)', '0 0 + 1'],
    ['#define A 1\n#undef A', 'A', 'A'],
    ['#define A 1', '0x1e+A "A" xA', '0x1e+A "A" xA'],
    ['# /* odd */ define A /* a\n comment */ 1 // more', 'A', '1'],
    ['', '__FILE__ __LINE__ __DTS__', '"board.dts" 5 1'],
  ])('%j expands %j', (definitions, use, text) => expect(expansion(definitions, use)).toBe(text));

  it('give the local date and time as cpp spells them', () => {
    vi.useFakeTimers({ now: new Date(2026, 2, 4, 5, 6, 7) });
    onTestFinished(() => vi.useRealTimers());
    expect(board('/ { built = __DATE__, __TIME__; };').root.strings('built')).toEqual(['Mar  4 2026', '05:06:07']);
  });

  it('give the time at which the file that is being read was changed', () => {
    const times = { 'board.dts': new Date(2024, 2, 7, 5, 6, 7), 'soc.dtsi': new Date(2021, 11, 25, 23, 0, 9) };
    const files = loaderOf({ 'soc.dtsi': '#define WHEN __TIMESTAMP__\n/ { a = WHEN; };' });
    const source = '#include "soc.dtsi"\n/ { b = WHEN; };';
    const { root } = board(source, {}, { loader: { ...files, modified: (path) => times[path] } });
    expect([root.string('a'), root.string('b')]).toEqual(['Sat Dec 25 23:00:09 2021', 'Thu Mar  7 05:06:07 2024']);
    expect(board(source, {}, { loader: files }).root.string('b')).toBe('??? ??? ?? ??:??:?? ????');
  });

  it('count from 0 in each compilation, also in a file that is included twice or cached', () => {
    const options = { cache: new CompileCache(), loader: loaderOf({ 'next.h': '__COUNTER__' }) };
    const cells = (before) =>
      board(`/ { x = <${before}\n#include "next.h"\n#include "next.h"\n>; };`, {}, options).root.cells('x');
    expect([cells(''), cells('__COUNTER__')]).toEqual([
      [0, 1],
      [0, 1, 2],
    ]);
  });

  it('build names, and leave properties that start with # alone', () => {
    const tree = board('#define N 1\n#define cells size\n/ {\n#address-cells = <N>;\n\\#line-x;\ni2c-N@N { }; };');
    expect(tree.root.properties.map(({ name }) => name)).toEqual(['#address-size', '#line-x']);
    expect(tree.root.children[0]?.name).toBe('i2c-1@1');
  });

  it('that look like plain arithmetic still have their own macros expanded', () => {
    const definitions = '#define x1 5\n#define A 1  0x2 (1 << 3 | 4) /* three */\n#define B (1 + x1)\n#define C 7 x1';
    expect(board(`${definitions}\n/ { x = <A B C>; };`).root.cells('x')).toEqual([1, 2, 12, 6, 7, 5]);
  });

  it('keep their values, early or late, among a great many words', () => {
    const numbers = Array.from({ length: 40_000 }, (_, n) => n);
    const definitions = numbers.map((n) => `#define N${n} ${n}`).join('\n');
    const { root } = board(`/ { #x; };\n${definitions}\n/ { #x = <${numbers.map((n) => `N${n}`).join(' ')}>; };`);
    expect(root.properties).toHaveLength(1);
    expect(root.cells('#x')).toEqual(numbers);
  });

  it('come from the options too', () => {
    expect(board('/ { x = <N>; };', {}, { defines: { N: '(2 + 3)' } }).root.u32('x')).toBe(5);
    expect(refusal(() => board('/ { };', {}, { defines: { '1x': '' } })).message).toContain('not a macro name');
  });
});

describe('conditionals', () => {
  it.each([
    ['defined(A) && !defined B && A == 2', true],
    ['-1 < 0 && -1 > 0u', true],
    ['UNKNOWN', false],
    ['0 && 1 / 0', false],
    ['A ? 010 == 8 : 1 / 0', true],
    ['__has_include("there") && !__has_include(<not>)', true],
  ])('#if %s', (condition, holds) => {
    expect(board(`#define A 2\n/ {\n#if ${condition}\nx;\n#endif\n};`, { there: '' }).root.has('x')).toBe(holds);
  });

  it('take one branch, even in the middle of a value', () => {
    const source = '/ { x = <1\n#if 0\n#if 1\n#error no\n#endif\n2\n#elif 1\n3\n#elif 1\n4\n#else\n5\n#endif\n6>; };';
    const tree = board(source);
    expect(tree.root.cells('x')).toEqual([1, 3, 6]);
    expect(tree.root.property('x')?.locationAt(4)).toMatchObject({ line: 9, column: 1 });
  });
});

describe('includes', () => {
  it('look beside the including file, then in the include paths', () => {
    const files = { 'inc/a.h': '#include "b.h"', 'inc/b.h': '#define B 1', 'b.h': '#define B 2', 'a.h': '#error' };
    const source = '#define HEADER <a.h>\n#include HEADER\n/ { x = <B>; };';
    expect(board(source, files, { includePaths: ['inc'] }).root.u32('x')).toBe(1);
  });

  it('honour #pragma once', () => {
    expect(board('/ { x = <\n#include "a"\n#include "a"\n>; };', { a: '#pragma once\n1' }).root.cells('x')).toEqual([
      1,
    ]);
  });
});

describe('positions', () => {
  const files = { 'soc.dtsi': '#define PAIR(a) a \\\n 2\n/ { usb: usb {\n\tstatus = "disabled";\n\tgone;\n}; };' };
  const tree = board(
    '#include "soc.dtsi"\n&usb {\n status = "okay";\n /delete-property/ gone;\n x = /* é */ &usb, "ab", <PAIR(1) &usb (3 + 4)>;\n};',
    files,
  );
  const usb = tree.find('&usb')!;

  it('list each place that set a node or a property', () => {
    const includedFrom = { file: 'board.dts', line: 2, column: 1, length: 19 };
    expect(usb.property('status')?.locations).toEqual([
      { file: 'soc.dtsi', line: 4, column: 2, length: 6, includedFrom },
      { file: 'board.dts', line: 4, column: 2, length: 6 },
    ]);
    expect(usb.locations.map((location) => underlined(tree, location))).toEqual(['usb', '&usb']);
    expect(underlined(tree, usb.deletionOf('gone'))).toBe('/delete-property/ gone');
    expect(usb.deletionOf('status')).toBeUndefined();
  });

  it('lead from each byte to what wrote it', () => {
    const sources = [0, 5, 8, 12, 16, 20, 24].map((byte) => underlined(tree, usb.property('x')?.locationAt(byte)));
    expect(sources).toEqual(['&usb', '"ab"', 'PAIR(1)', 'PAIR(1)', '&usb', '(3 + 4)', undefined]);
  });

  it('never have a line 0', () => {
    const marked = compile('# 0 "x.dts"\n/dts-v1/; / { x; };');
    const [location] = marked.root.property('x')!.locations;
    expect(location).toMatchObject({ file: 'x.dts', line: 1 });
    expect(underlined(marked, location)).toBe('x');
  });

  it('follow the line markers of preprocessed source', () => {
    const marked = compile('# 1 "a.dts"\n/dts-v1/;\n# 1 "b.dtsi" 1\n\n/ { x; };\n# 3 "a.dts" 2\n/ { x; };');
    const [first, second] = marked.root.property('x')!.locations;
    expect(first).toMatchObject({ file: 'b.dtsi', line: 2, includedFrom: { file: 'a.dts', line: 2 } });
    expect(second).toEqual({ file: 'a.dts', line: 3, column: 5, length: 1 });
    expect(marked.sourceLine(first!)).toBe('/ { x; };');
  });
});

describe('#include_next', () => {
  const wrapper = (cell) => `${cell}\n#if __has_include_next(<id.h>)\n#include_next <id.h>\n#endif`;
  const loader = loaderOf({ 'a/id.h': wrapper(1), 'b/id.h': wrapper(2), 'c/id.h': '3\n#include_next "id.h"' });
  const cache = new CompileCache();
  const cells = (...includePaths) =>
    board('/ { x = <\n#include <id.h>\n>; };', {}, { loader, includePaths, cache }).root.cells('x');

  it('goes on from the folder in which the file was found', () => {
    expect([cells('a', 'b'), cells('b', 'a'), cells('a', 'a/', 'b')]).toEqual([
      [1, 2],
      [2, 1],
      [1, 2],
    ]);
  });

  it('says when no folder is left', () => {
    expect(refusal(() => cells('a', 'c')).message).toContain("no include folder comes after this file's");
  });
});

describe('a cache', () => {
  const files = loaderOf({ 'soc.dtsi': '#define LOOP(a) a\n/ { x = <N>; name-of; r = <&l>; l: n { }; };' });

  it('reads a file once, and still gives each board its own macros and phandles', () => {
    const read: string[] = [];
    const options = {
      cache: new CompileCache(),
      loader: { read: (path: string) => (read.push(path), files.read(path)) },
    };
    const build = (before: string, after = '') => board(`${before}\n#include "soc.dtsi"\n${after}`, {}, options).root;

    const first = build('#define N 1');
    expect(build('#define N 2').u32('x')).toBe(2);
    expect(build('#define N 1\n#define of in').has('name-in')).toBe(true);
    expect(build('#define N 1', '&l { phandle = <9>; };').u32('r')).toBe(9);
    expect(first.u32('r')).toBe(1);
    expect(refusal(() => build('')).message).toContain("'N' is not a number");
    expect(read).toEqual(['soc.dtsi']);
  });

  it('finds an include afresh for other include paths, or another macro', () => {
    const loader = loaderOf({
      'soc.dtsi': '#include <id.h>\n#include HEADER\n/ { x = <ID MORE>; };',
      'a/id.h': '#define ID 1',
      'b/id.h': '#define ID 2',
      'three.h': '#define MORE 3',
      'four.h': '#define MORE 4',
    });
    const cache = new CompileCache();
    const cells = (folder, header) => {
      const options = { cache, loader, includePaths: [folder] };
      return board(`#define HEADER "${header}"\n#include "soc.dtsi"`, {}, options).root.cells('x');
    };
    expect(cells('a', 'three.h')).toEqual([1, 3]);
    expect(cells('a', 'four.h')).toEqual([1, 4]);
    expect(cells('b', 'four.h')).toEqual([2, 4]);
  });

  it('is not spoiled by a failure, nor by a caller who writes to a value', () => {
    const options = { cache: new CompileCache(), loader: files, defines: { N: '5' } };
    refusal(() => board('#include "soc.dtsi"\n#define BAD LOOP(1, 2)\n#define OUT LOOP(BAD)\nOUT', {}, options));
    board('#include "soc.dtsi"', {}, options).root.property('x')!.bytes.fill(0xff);
    const { root } = board('#include "soc.dtsi"\n/ { BAD = <LOOP(3)>; };', {}, options);
    expect([root.u32('x'), root.u32('BAD')]).toEqual([5, 3]);
  });
});
