import { describe, expect, it } from 'vitest';
import { closestName, readBlob, compile } from './index.js';
import { board, refusal } from './test-support.js';

describe('a mistake', () => {
  it('is shown with its excerpt, include chain and likely fix', () => {
    const files = { 'soc.dtsi': '#include "usb.dtsi"', 'usb.dtsi': '/ {\n\tvbus: r { supply = <&vbsu>; };\n};' };
    expect(refusal(() => board('#include "soc.dtsi"', files)).message.split('\n')).toEqual([
      "usb.dtsi:2:22: error: no node has the label 'vbsu'",
      '  2 | \tvbus: r { supply = <&vbsu>; };',
      '    | \t                    ^^^^^',
      '  included from soc.dtsi:1',
      '  included from board.dts:2',
      "  hint: did you mean 'vbus'?",
    ]);
  });

  it('does not hide the next', () => {
    const source = '\n/ {\n a = <1>\n b = <1, 2>;\n c = <&gone>;\n d = "open;\n e = "f";\n n { }\n};\n&nope { };';
    const lines = refusal(() => board(source)).diagnostics.map(({ location }) => location?.line);
    expect(lines.sort((a, b) => a! - b!)).toEqual([3, 4, 5, 6, 8, 10]);
  });

  it.each([
    ['/ { l: a { }; l: b { }; };', "duplicate label 'l': it is already on /a"],
    ['/ { l: x; y = l: <1>; };', "duplicate label 'l': it is already on 'x' of /"],
    ['/ { x; x; };', "duplicate property 'x' in /"],
    ['/ { a { }; a { }; };', "duplicate node 'a' in /"],
    ['/ { a { }; /delete-node/ a; };', 'cannot be deleted in the block that creates it'],
    ['/ { a { }; x; };', "'x' must come before the child nodes"],
    ['/ { x = <&l>; l: a { }; }; /delete-node/ &l;', 'its node was deleted at board.dts:2:28'],
    ['/ { usb@1 { }; }; &{/usb} { };', "did you mean 'usb@1'?"],
    ['/ { a { phandle = <1>; }; b { phandle = <1>; }; };', 'a duplicate of the phandle of /a'],
    ['/ { a { phandle = <0>; }; };', 'cannot be 0x0'],
    ['/ { a { name = "b"; }; };', 'must be "a"'],
    ['/ { x = <(1 / 0)>; };', 'division by zero'],
    ['/ { x = <09>; };', 'a leading 0 makes a number octal'],
    ['/ { x = <0x10000000000000000>; };', 'does not fit in 64 bits'],
    ['/ { x = <-1>; };', 'needs parentheses'],
    ['/ { l: x = /bits/ 8 <&l>; };', 'a reference needs 32-bit cells'],
    ['/ { x = /bits/ 7 <1>; };', 'must be 8, 16, 32 or 64'],
    ['/ { x = [123]; };', 'two hexadecimal digits'],
    ['/ { a@b = <1>; };', "'@' is not allowed in the property name"],
    ['/ { my-label: a { }; };', 'not a valid label'],
    ['#define GPIO_LOW 1\n/ { x = <GPIO_LOWW>; };', "did you mean 'GPIO_LOW'?"],
    ['/ { gpio: a { x = <gpio>; }; };', "did you mean '&gpio'?"],
    ['/ { l: a { };\n&l { };', "is a '};' missing above?"],
    ['/ { a { };', 'the root node is never closed'],
    ['/ { }; };', 'closes nothing'],
    ['/ { x = <1', 'but the file ends'],
    ['/ { }; /* open', 'never closed'],
    ['&l { };', "add '/plugin/;'"],
    ['', 'there is no device tree in this file'],
    ['#include <dt-bindings/gpio/gpio.h>', 'pass -I <linux>/include'],
    ['/ { x = /incbin/("none"); };', "cannot find the included file 'none'"],
    ['#error pick a SoC\n/ { };', '#error pick a SoC'],
    ['#if 1\n/ { };', 'has no #endif'],
    ['#if 1 +\n#endif', 'expected a number in the condition'],
    ['#define F(a) a\n/ { x = <F(1, 2)>; };', 'takes 1 argument, but was given 2'],
    ['#define F(a) a\n/ { x = <F(1>; };', 'never closed'],
    ['#define F(a, a) a', 'parameters of the macro F are malformed'],
  ])('in %j is reported once', (source, text) => {
    const error = refusal(() => board(source));
    expect(error.message).toContain(text);
    expect(error.diagnostics).toHaveLength(1);
  });

  it('in a lone .dtsi points to the board', () => {
    expect(refusal(() => compile('/ { };', { file: 'soc.dtsi' })).message).toContain('name the .dts that includes it');
  });

  it('cannot put terminal controls in the message', () => {
    expect(refusal(() => board('/ { x = \x1b[2J; };')).message).not.toContain('\x1b');
  });
});

describe('a limit', () => {
  const doubling = (count: number, line: (n: number) => string) =>
    Array.from({ length: count }, (_, n) => line(n)).join('\n');

  it.each([
    ['nodes nest deeper', `/ {${'a {'.repeat(100_000)}`],
    ['the expression nests deeper', `/ { x = <${'('.repeat(100_000)}>; };`],
    ['the expression nests deeper', `/ { x = <(${'~'.repeat(100_000)}1)>; };`],
    ['the condition nests deeper', `#if ${'('.repeat(100_000)}\n#endif`],
    ['macro calls nest deeper', `#define F(a) a\n${'F('.repeat(300)}1${')'.repeat(300)}`],
    ['the expansion of M60 passes', `${doubling(60, (n) => `#define M${n + 1} M${n} M${n}`)}\nM60`],
    ['the expansion of D passes', `#define P(a) a##a\n#define D(a) P(a)\n${'D('.repeat(60)}x${')'.repeat(60)}`],
    ['includes nest deeper', '#include "self"'],
    ['includes nest deeper', '/include/ "raw"'],
    ['more files are included', '#include "0"'],
    ['the source is larger', ' '.repeat(17 << 20)],
    ['this name is longer', `/ { ${'x'.repeat(2000)}; };`],
    ['this directive is longer', `#define A ${'1 '.repeat(600_000)}`],
    ['duplicate label', `/ { ${doubling(20_000, (n) => `l: n${n} { x = <&l>; };`)} };`],
    ['more nodes and properties', `/ { ${'a; '.repeat(1_000_001)} };`],
    ['more nodes and properties', `/ { ${'\n#include "many"\n'.repeat(1001)} };`],
    ['stopped after 20 errors', `/ { ${'= ;'.repeat(10_000)} };`],
  ])('refuses with "%s"', (text, source) => {
    const fanOut = Array.from({ length: 40 }, (_, n) => [n, `#include "${n + 1}"\n`.repeat(2)]);
    const files = {
      self: '#include "self"',
      raw: '/include/ "raw"',
      40: '',
      many: 'x = <&l>;'.repeat(500),
      ...Object.fromEntries(fanOut),
    };
    expect(refusal(() => board(source, files)).message).toContain(text);
  });

  it('counts neither comments nor strings', () => {
    const signs = ';:&a'.repeat(400_000);
    expect(board(`/* ${signs} */ / { x = "${signs}"; };`).root.string('x')).toBe(signs);
  });

  it('refuses a blob with too many nodes', () => {
    const empty = Buffer.from(board('/ { };').toBlob());
    const nodes = Buffer.alloc(12 * 1_000_000, '000000016100000000000002', 'hex');
    const blob = Buffer.concat([empty.subarray(0, 64), nodes, empty.subarray(64)]);
    for (const field of [4, 12, 36]) blob.writeUInt32BE(blob.readUInt32BE(field) + nodes.length, field);
    expect(refusal(() => readBlob(blob)).message).toContain('more nodes and properties than the limit of 1000000');
  });

  it('leaves room for a very wide tree', () => {
    const tree = board(`/ { ${doubling(50_000, (n) => `l${n}: n${n} { x = <&l${n}>; };`)} };`, {}, { symbols: true });
    expect(tree.find('&l49999')?.u32('x')).toBe(50_000);
    expect(tree.toBlob().length).toBeGreaterThan(3_000_000);
  });
});

it('suggests only names that are near', () => {
  expect(closestName('vbus_suply', ['vdd-supply', 'vbus-supply'])).toBe('vbus-supply');
  expect(closestName('phys', ['clocks', 'resets'])).toBeUndefined();
});
