import { expect, it } from 'vitest';
import { applyOverlay, readBlob } from '../index.js';
import { board, hexOf, overlay, refusal, underlined } from '../test-support.js';

const BASE = '/ { uses = <&gpio>; gpio: gpio { }; soc { usb: usb@1 { status = "disabled"; old { }; }; }; };';
const base = () => board(BASE, {}, { symbols: true });

it('merges by label, path and phandle, and leaves its inputs alone', () => {
  const original = base();
  const change = overlay(
    '&usb { status = "okay"; }; &{/soc/usb} { by-path; }; / { raw { target = <1>; __overlay__ { by-number; }; }; };',
  );
  const before = [hexOf(original.toBlob()), hexOf(change.toBlob())];
  const tree = applyOverlay(original, change);
  expect([tree.find('&usb')?.enabled, tree.find('&usb')?.has('by-path'), tree.find('&gpio')?.has('by-number')]).toEqual(
    [true, true, true],
  );
  expect([hexOf(original.toBlob()), hexOf(change.toBlob())]).toEqual(before);
});

it('stacks, from blobs, with new nodes first as libfdt puts them', () => {
  const first = overlay('&usb { links = <&hub &gpio>; hub: hub { }; second { }; };', { symbols: true });
  const [blob, ...overlays] = [base(), first, overlay('&hub { x; };')].map((tree) => readBlob(tree.toBlob()));
  const tree = overlays.reduce((result, next) => applyOverlay(result, next), blob!);
  const usb = tree.find('&usb')!;
  expect(usb.cells('links')).toEqual([3, 1]);
  expect(tree.byPhandle(3)?.has('x')).toBe(true);
  expect(usb.children.map(({ name }) => name)).toEqual(['second', 'hub', 'old']);
  expect(tree.find('/__symbols__')?.string('hub')).toBe('/soc/usb@1/hub');
});

it('keeps positions in both files', () => {
  const tree = applyOverlay(board(BASE), overlay('&usb { status = "okay"; x = <1 &gpio>; };'));
  const usb = tree.find('&usb')!;
  expect(usb.property('status')?.locations.map(({ file }) => file)).toEqual(['board.dts', 'overlay.dtso']);
  expect(underlined(tree, usb.property('x')?.locationAt(4))).toBe('&gpio');
});

it("warns when it replaces a phandle in use, and can keep the base's instead", () => {
  const change = overlay('&{/} { mine = <&again>; again: gpio { }; };');
  const replaced = applyOverlay(base(), change);
  expect(replaced.find('/gpio')?.phandle).toBe(3);
  expect(replaced.warnings.map(({ message }) => message)).toEqual([
    'uses of / now refers to nothing: an overlay gave /gpio a new phandle',
  ]);

  const kept = applyOverlay(base(), change, { keepPhandles: true });
  expect([kept.find('/gpio')?.phandle, kept.root.u32('mine'), kept.root.u32('uses'), kept.warnings]).toEqual([
    1,
    1,
    1,
    [],
  ]);
});

it('says what the base lacks', () => {
  const message = (source: string, onto = base()) => refusal(() => applyOverlay(onto, overlay(source))).message;
  expect(message('&ubs { };')).toMatch(/^overlay.dtso:2:1: error: board.dts has no label 'ubs'[^]*did you mean 'usb'/);
  expect(message('&{/sox} { };')).toContain("did you mean '/soc'?");
  expect(message('&usb { };', readBlob(board(BASE).toBlob()))).toContain('build it with -@');
  expect(message('/ { f { __overlay__ { }; }; };')).toContain("neither 'target' nor 'target-path'");
  expect(message('&usb { }; / { __fixups__ { gpio = "/fragment@0:target:4"; }; };')).toContain('points at no cell');
  expect(refusal(() => applyOverlay(base(), base())).message).toContain('not an overlay');
});

it('warns once of fragments that a bootloader would choose from, in source and in a blob', () => {
  const fragment = (n, condition) => `fragment@${n} { target-path = "/"; ${condition} __overlay__ { x = <${n}>; }; };`;
  const choice = 'board_config { ids = "1"; };';
  const source = overlay(`/ {\n${fragment(0, '')}\n${fragment(1, choice)}\n${fragment(2, choice)} };`);
  const result = applyOverlay(board('/ { };'), source);
  expect(result.root.u32('x')).toBe(2);
  expect(result.warnings).toMatchObject([
    { message: expect.stringContaining("and 1 more are applied whatever 'board_config' says"), location: { line: 4 } },
  ]);
  const blob = readBlob(source.toBlob(), { file: 'choice.dtbo' });
  expect(applyOverlay(board('/ { };'), blob).warnings[0]?.message).toMatch(/^choice.dtbo: fragment@1: /);
  expect(applyOverlay(board('/ { };'), overlay(`/ { ${fragment(0, '')} };`)).warnings).toEqual([]);
});
