import { describe, expect, it } from 'vitest';
import { applyOverlay, readBlob } from '../index.js';
import { board, hexOf, overlay, refusal } from '../test-support.js';

const BASE = `/ {
  uses = <&usb>;
  aliases { console = &uart; };
  chosen { bootargs = "quiet"; };
  uart: serial { };
  i2c0: i2c@0 { };
  i2c1: i2c@1 { status = "disabled"; };
  usb: usb { };
  __overrides__ { i2c1 = <&i2c1>, "status"; };
};`;

/** Applies an overlay from source and from a blob, which must agree and be left as they were. */
function applied(source, ...parameters) {
  const sources = [board(BASE, {}, { symbols: true }), overlay(source, { symbols: true })];
  const before = sources.map((tree) => hexOf(tree.toBlob()));
  const [tree, fromBlobs] = [sources, sources.map((each) => readBlob(each.toBlob()))].map(([base, change]) =>
    applyOverlay(base, change, { parameters }),
  );
  expect(hexOf(fromBlobs.toBlob())).toBe(hexOf(tree.toBlob()));
  expect(sources.map((each) => hexOf(each.toBlob()))).toEqual(before);
  return tree;
}

const device = (declaration) =>
  `&usb { dev: dev@1 { reg = <1>; x = <0x11223344>; flag; }; }; / { __overrides__ { p = <&dev>, ${declaration}; }; };`;
const text = (value) => hexOf(Buffer.from(`${value}\0`));

describe('a parameter', () => {
  it.each([
    ['"x"', 'p=host', 'x', text('host')],
    ['"x"', 'p=a=b\\x21', 'x', text('a=b!')],
    ['"status"', 'p=off', 'status', text('disabled')],
    ['"status"', 'p', 'status', text('okay')],
    ['"x.1"', 'p=0xff', 'x', '11ff3344'],
    ['"x;2"', 'p=010', 'x', '11220008'],
    ['"x:0"', 'p=-2', 'x', 'fffffffe'],
    ['"x:8"', 'p=up', 'x', '112233440000000000000002'],
    ['"y#0"', 'p=0x100000002', 'y', '0000000100000002'],
    ['"y?"', 'p', 'y', ''],
    ['"flag?"', 'p=no', 'flag', undefined],
    ['"flag!"', 'p=on', 'flag', undefined],
    ['"y!"', 'p=0', 'y', ''],
    ['"x["', 'p=b8:27:EB 01', 'x', 'b827eb01'],
    ['"x=fixed"', 'p=other', 'x', text('fixed')],
    ['"x:0=7"', 'p', 'x', '00000007'],
    ['"x:0=", <9>, <&dev>, "y?"', 'p', 'x', '00000009'],
    ['"x=", "next", <&dev>, "y?"', 'p', 'x', text('next')],
    ['"x[=0102"', 'p', 'x', '0102'],
    [`"x{a=alpha,b='b,}',c}"`, 'p=b', 'x', text('b,}')],
    ['"x{a=alpha,c}"', 'p=c', 'x', text('c')],
    ['"x{=other,a=alpha}"', 'p=a', 'x', text('alpha')],
    ['"x{a=alpha,=other}"', 'p=z', 'x', text('other')],
    ['"x{a=alpha,,}"', 'p=z', 'x', text('z')],
    ['"x:0{a=", <5>, "b=", <6>, "}", <&dev>, "y"', 'p=b', 'x', '00000006'],
    ['"x:0{a=", <5>, "b=", <6>', 'p=a', 'x', '00000005'],
  ])('declared as %s takes %s', (declaration, parameter, property, bytes) => {
    expect(hexOf(applied(device(declaration), parameter).find('&dev')?.property(property)?.bytes)).toBe(bytes);
  });

  it('changes nothing unless it is given', () => {
    expect(applied(device('"x:0=7"')).find('&dev')?.u32('x')).toBe(0x11223344);
  });

  it('renames a node through reg or name, and its label and alias follow', () => {
    const tree = applied(`${device('"reg:0"')} &{/aliases} { rtc = &dev; };`, 'p=0x6f');
    expect([tree.find('rtc')?.path, tree.find('&dev')?.u32('reg')]).toEqual(['/usb/dev@6f', 0x6f]);
    expect(tree.find('/__symbols__')?.string('dev')).toBe('/usb/dev@6f');
    expect(applied(device('"name"'), 'p=hub@2').find('&dev')?.path).toBe('/usb/hub@2');
  });

  it('chooses the target of a fragment', () => {
    const source = `/ { f: fragment@0 { target = <&i2c0>; __overlay__ { rtc { }; }; };
      __overrides__ { bus = <&f>, "target:0{0=", <&i2c0>, "1=", <&i2c1>, "}"; }; };`;
    expect(applied(source, 'bus=1').find('&i2c1')?.child('rtc')).toBeDefined();
    expect(applied(source, 'bus=1').find('&i2c0')?.children).toEqual([]);
  });

  it('adds to the kernel command line', () => {
    const source = `/ { fragment@0 { target-path = "/chosen"; c: __overlay__ { bootargs = "a"; }; };
      __overrides__ { p = <&c>, "bootargs"; }; };`;
    expect(applied(source, 'p=b').find('/chosen')?.strings('bootargs')).toEqual(['quiet a b']);
  });

  it("may be the base's, also under its synonym", () => {
    expect(applied('&usb { };', 'i2c1=on').find('&i2c1')?.enabled).toBe(true);
    expect(applied('&usb { };', 'i2c_arm').find('&i2c1')?.enabled).toBe(true);
  });

  it.each([
    ['"x"', 'q=1', "overlay.dtso has no parameter 'q'"],
    ['"x:0"', 'p=fast', "takes a number, 'on' or 'off', not 'fast'"],
    ['"x["', 'p=abc', 'takes pairs of hexadecimal digits'],
    ['"x{a,b}"', 'p=c', "takes a, b, not 'c'"],
    ['"name"', 'p=a/b', "'/' is not allowed"],
    ['"x:"', 'p', 'is malformed'],
    ['"x:0="', 'p', 'is malformed'],
    ['"x", <0>, "+9"', 'p', 'fragment@9, which is not there'],
    ['"x", <&uart>, "y"', 'p', 'a node that is not in this file'],
  ])('declared as %s refuses %s', (declaration, parameter, reason) => {
    expect(refusal(() => applied(device(declaration), parameter)).message).toContain(reason);
  });
});

describe('dormant fragments', () => {
  const source = `/ {
    fragment@0 { target = <&usb>; __dormant__ { a; }; };
    fragment@1 { target = <&usb>; __dormant__ { b; }; };
    __overrides__ { a = <0>, "+0-1"; b = <0>, "-0+1"; either = <0>, "=0!1"; };
  };`;
  const flags = (...parameters) =>
    ['a', 'b'].filter((name) =>
      applied(source, ...parameters)
        .find('&usb')
        ?.has(name),
    );

  it('are switched by parameters, in order', () => {
    expect([flags('a'), flags('a', 'b'), flags('either'), flags('either=off')]).toEqual([['a'], ['b'], ['a'], ['b']]);
  });

  it('make an overlay by themselves, with a warning that it does nothing', () => {
    expect(flags()).toEqual([]);
    expect(applied(source).warnings).toMatchObject([{ hint: expect.stringContaining('a, b, either') }]);
  });
});

describe('the firmware', () => {
  it('merges a fragment into a later one of the same overlay, and keeps every reference', () => {
    const tree = applied(`/ {
      fragment@0 { target = <&bus>; inner: __overlay__ { rtc { links = <&bus &inner>; }; }; };
      fragment@1 { target = <&usb>; bus: __overlay__ { }; };
    };`);
    const { phandle } = tree.find('&usb')!;
    expect([tree.root.u32('uses'), ...tree.find('/usb/rtc')!.cells('links')!]).toEqual([phandle, phandle, phandle]);
    expect(tree.warnings).toEqual([]);
  });

  it("takes the base's aliases and the synonyms of its buses for labels, which libfdt does not", () => {
    const tree = applied('&console { a; }; &i2c_arm { b; }; &i2c_vc { c; };');
    expect([tree.find('&uart')?.has('a'), tree.find('&i2c1')?.has('b'), tree.find('&i2c0')?.has('c')]).toEqual([
      true,
      true,
      true,
    ]);
    const plain = board('/ { i2c1: i2c { }; };');
    expect(refusal(() => applyOverlay(plain, overlay('&i2c_arm { };'))).message).toContain("no label 'i2c_arm'");
  });

  it('lets an overlay take over a label of the base only if it exports it', () => {
    const source = '&usb { uart: mine { }; };';
    expect(applied(source).find('&uart')?.path).toBe('/serial');
    expect(applied(`${source} / { __exports__ { uart; }; };`).find('&uart')?.path).toBe('/usb/mine');
  });
});
