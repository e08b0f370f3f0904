import { treeEdit } from '@sdk/core';
import { compile } from '@sdk/dt';
import { describe, expect, it } from 'vitest';
import { CHIP, fanRule, projectOf } from './test-support.js';

const HEAD = '#include "chip.dtsi"\n';
const RTC = '&rtc {\n\tstatus = "okay";\n};\n';
const MAIN = 'board/main.dts';

/** The board's own file after one candidate, which works as soon as it changes the fan. */
async function rewritten(source, candidateFor) {
  let before;
  const stateOf = (node) =>
    JSON.stringify([node.properties.map(({ name, bytes }) => [name, ...bytes]), node.children.length]);
  const plugin = fanRule(
    (node) => (before ??= stateOf(node)) !== stateOf(node),
    (...args) => [[candidateFor(...args)].flat()],
  );
  return (await projectOf(HEAD + source, { plugin }).texts())[MAIN]?.slice(HEAD.length);
}

describe('a value', () => {
  const second = (cell) => (fan) => treeEdit.replaceCells(fan, 'acme,lines', 1, [cell]);

  it('keeps its macros, comments and layout around the cell that changes', async () => {
    const source = '&fan {\n  acme,lines = <LINE( 1 ) /* a > b; */ (1 << 2)>, // two\n    <7>;\n};\n';
    expect(await rewritten(source, second(9))).toBe(source.replace('(1 << 2)', '9'));
  });

  it("is overridden, as it was typed, where it stands in the chip's file", async () => {
    expect(await rewritten('', second(9))).toBe('\n&fan {\n\tacme,lines = <LINE(1) 9>;\n};\n');
  });

  it('gets a macro that the source knows, and a number in place of one that it does not', async () => {
    expect(await rewritten('', second({ macro: 'LINE(4)', value: 12 }))).toContain('<LINE(1) LINE(4)>');
    expect(await rewritten('', second({ macro: 'UNKNOWN', value: 12 }))).toContain('<9 12>');
  });

  it('is written out where one macro gives several cells', async () => {
    const source = '#define BOTH 5 6\n&fan { acme,lines = <BOTH>; };\n';
    expect(await rewritten(source, second(9))).toBe(source.replace('<BOTH>', '<5 9>'));
  });

  it('grows by an entry on a line of its own, where the others have one', async () => {
    const source = '&fan {\n\tclocks = <&spare>,\n\t\t <&spare>;\n};\n';
    const after = await rewritten(source, (fan, tree) => treeEdit.append(fan, 'clocks', [tree.find('&spare')]));
    expect(after).toBe(source.replace('>;', '>,\n\t\t <&spare>;'));
  });

  it.each([
    ['a', '"b", "c"'],
    ['b', '"a", "c"'],
    ['c', '"a", "b"'],
  ])('loses the string %s with its comma', async (name, left) => {
    const after = await rewritten('&fan { x = "a", "b", "c"; };', (fan) => treeEdit.replaceString(fan, 'x', name));
    expect(after).toBe(`&fan { x = ${left}; };`);
  });
});

describe('a statement', () => {
  const flag = (fan) => treeEdit.set(fan, 'quiet');

  it.each([
    [
      '&fan {\n  a; // one\n  status = "okay";\n\n  child { };\n};\n',
      '&fan {\n  a; // one\n  quiet;\n  status = "okay";\n\n  child { };\n};\n',
    ],
    ['&{/fan} { a = "};"; };\n', '&{/fan} { a = "};"; quiet; };\n'],
    ['/ {\n\tfan {\n\t\tchild { };\n\t};\n};\n', '/ {\n\tfan {\n\t\tquiet;\n\t\tchild { };\n\t};\n};\n'],
    ['&fan { quiet; };\n&fan { /delete-property/ quiet; };', '&fan { quiet; };\n&fan { quiet; };'],
    ['&spare {\n    a;\n};', '&spare {\n    a;\n};\n\n&fan {\n    quiet;\n};\n'],
  ])('is added to %j in its style', async (source, after) => expect(await rewritten(source, flag)).toBe(after));

  it('is renamed in place', async () => {
    const after = await rewritten('&fan { qiet = <LINE(2)>; };', (fan) => treeEdit.rename(fan, 'qiet', 'quiet'));
    expect(after).toBe('&fan { quiet = <LINE(2)>; };');
  });

  it("is removed if it is the user's alone, and else deleted", async () => {
    expect(await rewritten('&fan {\n\ta;\n\tb;\n};\n', (fan) => treeEdit.delete(fan, 'a'))).toBe('&fan {\n\tb;\n};\n');
    const lines = (fan) => treeEdit.delete(fan, 'acme,lines');
    expect(await rewritten('&fan { acme,lines = <1>; };', lines)).toBe('&fan { /delete-property/ acme,lines; };');
  });

  it('goes with its node, and with the block that this leaves empty', async () => {
    const source = '&fan {\n\tlabel: child {\n\t\ta;\n\t};\n};\n';
    expect(await rewritten(source, (fan) => treeEdit.deleteNode(fan.children[0]))).toBe('');
  });
});

describe('a file', () => {
  const OFF = '&osc { status = "disabled"; };\n';

  it("is edited if the user's own includes it from the same folder", async () => {
    const board = projectOf(`${HEAD}#include "io.dtsi"\n`, { files: { 'board/io.dtsi': RTC + OFF } });
    expect(await board.texts()).toEqual({ 'board/io.dtsi': RTC + OFF.replace('disabled', 'okay') });
  });

  it.each([
    ['comes from an include folder', `${HEAD}#include "kit.dtsi"\n`, { 'soc/kit.dtsi': RTC + OFF }],
    ['brings the chip', '#include "kit.dtsi"\n', { 'board/kit.dtsi': HEAD + RTC + OFF }],
    [
      "lies beside the chip's",
      `${HEAD}#include "kit.dtsi"\n`,
      { 'board/chip.dtsi': CHIP, 'board/kit.dtsi': RTC + OFF },
    ],
  ])('is overridden if it %s', async (_, main, files) => {
    const texts = await projectOf(main, { files }).texts();
    expect(texts).toEqual({ [MAIN]: `${main}\n&osc {\n\tstatus = "okay";\n};\n` });
  });

  it.each([
    ['utf8', '\ufeff', '\r\n'],
    ['latin1', '', '\n'],
    ['utf16le', '\ufeff', '\r\n'],
  ])('stays in %s with its line ends, and its edits count bytes', async (encoding, mark, newline) => {
    const bytesOf = (text) => Buffer.from(mark + text.replaceAll('\n', newline), encoding);
    const source = `${HEAD}/* Müller */ ${OFF}${RTC}`;
    const board = projectOf(bytesOf(source));
    const right = bytesOf(source.replace('disabled', 'okay'));
    expect(Buffer.from((await board.fixed()).files[0].after)).toEqual(right);

    const [{ start, end, text }] = (await board.report()).findings[0].edits;
    const old = bytesOf(source);
    expect(Buffer.concat([old.subarray(0, start), Buffer.from(text, encoding), old.subarray(end)])).toEqual(right);
  });

  it('is an overlay that keeps the phandle of a node which it has changed already', async () => {
    const blob = compile(CHIP).toBlob();
    const plugin = fanRule(
      (fan) => fan.has('clocks'),
      (fan, tree) => {
        const clock = tree.find('/oscillator');
        return [[clock.enabled ? treeEdit.set(fan, 'clocks', [clock]) : treeEdit.enable(clock)]];
      },
    );
    const { [MAIN]: overlay } = await projectOf('', { blob, plugin }).texts();
    expect(overlay).toMatch(/status = "okay"[^]*clocks = <0x1>;/);
  });

  it('is an overlay for a blob, which gives a phandle to a node that has none', async () => {
    const blob = compile(CHIP).toBlob();
    const plugin = fanRule(
      (fan) => fan.tree.byPhandle(fan.u32('clocks'))?.name === 'spare-clock',
      (fan, tree) => [[treeEdit.set(fan, 'clocks', [tree.find('/spare-clock')])]],
    );
    const { [MAIN]: overlay } = await projectOf('', { blob, plugin }).texts();
    expect(overlay).toMatch(/^\/dts-v1\/;\n\/plugin\/;\n[^]*spare_clock: spare-clock[^]*clocks = <&spare_clock>;/);
  });
});
