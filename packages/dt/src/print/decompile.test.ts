import { expect, it } from 'vitest';
import { compile, decompile, readBlob } from '../index.js';
import { board, hexOf, overlay } from '../test-support.js';

it('gives a bare blob lists, references and one group for each entry', () => {
  const blob = board(`/ {
    #address-cells = <1>; #size-cells = <1>;
    aliases { usb0 = &u; };
    c: clock@8 { #clock-cells = <1>; };
    u: usb@1000 {
      compatible = "a,b", "c"; reg = <0x1000 16 0x2000 16>; clocks = <&c 1 &c 2>; clock-frequency = <48000000>;
      gpio-line-names = "", "x"; mac = [00 11 22 33 44 55]; \\#if = <1>;
    };
  };`).toBlob();
  const source = decompile(readBlob(blob));
  expect(source.split('\n').map((line) => line.trim())).toEqual(
    expect.arrayContaining([
      'usb0 = &usb;',
      'clock: clock@8 {',
      'compatible = "a,b", "c";',
      'reg = <0x1000 0x10>, <0x2000 0x10>;',
      'clocks = <&clock 1>, <&clock 2>;',
      'clock-frequency = <48000000>;',
      'gpio-line-names = "", "x";',
      'mac = [00 11 22 33 44 55];',
    ]),
  );
  expect(hexOf(compile(source).toBlob())).toBe(hexOf(blob));
});

it("gives an overlay's blob its references back", () => {
  const blob = overlay('&usb { x = "a", <&far &own>; own: n { }; };', { symbols: true }).toBlob();
  const source = decompile(readBlob(blob));
  expect(source).toContain('/plugin/;');
  expect(source).toContain('target = <&usb>;');
  expect(source).toContain('x = [61 00], <&far>, <&own>;');
  expect(hexOf(compile(source).toBlob())).toBe(hexOf(blob));
});
