import { describe, expect, it } from 'vitest';
import { compile, decompile, DeviceTree, readBlob } from '../index.js';
import { board, hexOf, refusal } from '../test-support.js';

describe('reading', () => {
  const source =
    '/ { aliases { usb0 = &usb; }; soc { usb: usb@10 { status = "fail"; odd = [01 02 03 04 05]; hub { }; }; }; };';

  it('finds nodes by path, alias and label, in a blob too', () => {
    const tree = readBlob(board(source, {}, { symbols: true }).toBlob());
    const found = ['/soc/usb@10', '/soc/usb', 'usb0', 'usb0:115200', '&usb', 'usb0/hub', '/none', 'usb', ''];
    expect(found.map((name) => tree.find(name)?.name)).toEqual([
      ...Array(5).fill('usb@10'),
      'hub',
      undefined,
      undefined,
      undefined,
    ]);
    expect(tree.find('usb0')).toMatchObject({
      path: '/soc/usb@10',
      baseName: 'usb',
      unitAddress: '10',
      enabled: false,
      locations: [],
    });
  });

  it('lists the nodes that have each property, and follows edits', () => {
    const tree = board('/ { a { x; b { x; y; }; }; c { y; }; };');
    const having = (name) =>
      tree
        .nodesByProperty()
        .get(name)
        ?.map((node) => node.name);
    expect([having('x'), having('y'), having('z')]).toEqual([['a', 'b'], ['b', 'c'], undefined]);
    tree.find('/c').set('x', 1);
    expect(having('x')).toEqual(['a', 'b', 'c']);
    tree.find('/a').delete('x');
    expect(having('x')).toEqual(['b', 'c']);
    tree.find('/a').remove();
    expect(having('x')).toEqual(['c']);
  });

  it('counts the places that set a property', () => {
    const tree = board('/ { once; twice; }; / { twice = <2>; };');
    const counts = ({ root }) => root.properties.map(({ timesSet }) => timesSet);
    expect([counts(tree), counts(readBlob(tree.toBlob()))]).toEqual([
      [1, 2],
      [0, 0],
    ]);
  });

  it('is lenient about the type of a value', () => {
    const usb = board(source).find('&usb')!;
    expect([usb.u32('odd'), usb.cells('odd'), usb.string('odd'), usb.strings('odd')]).toEqual([
      0x01020304,
      [0x01020304],
      undefined,
      [],
    ]);
  });
});

describe('editing', () => {
  it('builds the tree that the same source gives', () => {
    const tree = new DeviceTree();
    const clock = tree.root.addChild('clock', { label: 'osc' });
    tree.root
      .addChild('dev@1')
      .set('on', true)
      .set('names', ['a', 'b'])
      .set('clocks', [clock, -1])
      .set('big', 1n << 32n);
    const source = '/ { osc: clock { }; dev@1 { on; names = "a", "b"; clocks = <&osc (-1)>; big = <1 0>; }; };';
    expect(hexOf(tree.toBlob())).toBe(hexOf(board(source).toBlob()));
    expect(decompile(tree)).toContain('clocks = <&osc 0xffffffff>;');
  });

  it('shows in every later query', () => {
    const tree = board('/ { a: a { compatible = "old"; status = "okay"; x; }; b: b { }; };', {}, { symbols: true });
    const [a, b] = [tree.find('&a')!, tree.find('&b')!];
    expect([a.enabled, a.compatible, tree.byPhandle(2)]).toEqual([true, ['old'], b]);
    a.set('status', 'disabled').set('compatible', 'new');
    b.remove();
    expect([a.delete('x'), a.delete('x'), a.enabled, a.compatible]).toEqual([true, false, false, ['new']]);
    expect([tree.find('&b'), tree.byPhandle(2), tree.find('/__symbols__')?.has('b')]).toEqual([
      undefined,
      undefined,
      false,
    ]);
    expect(hexOf(compile(decompile(tree)).toBlob())).toBe(hexOf(tree.toBlob()));
  });

  it('refuses a bad edit, and changes nothing', () => {
    const tree = board('/ { a: a { }; };');
    const before = hexOf(tree.toBlob());
    const { root } = tree;
    expect(refusal(() => root.set('x', [tree.find('/a')!, 2 ** 32])).message).toContain('not a 32-bit integer');
    expect(refusal(() => root.set('x', new DeviceTree().root)).message).toContain('not a node of this tree');
    expect(refusal(() => root.set('a b', 1)).message).toContain('not allowed');
    expect(refusal(() => root.addChild('a')).message).toContain('already has a child');
    expect(refusal(() => root.addChild('b', { label: 'a' })).message).toContain('already in use');
    expect(refusal(() => root.remove()).message).toContain('cannot be removed');
    expect(hexOf(tree.toBlob())).toBe(before);
  });
});

describe('a blob', () => {
  const blob = Buffer.from(board('/ { max = <1>; ax; };').toBlob());
  const patched = (offset: number, cell: number) => {
    const copy = Buffer.from(blob);
    copy.writeUInt32BE(cell, offset);
    return copy;
  };

  it('is laid out as dtc does, with names sharing their endings', () => {
    const header = 'd00dfeed 00000068 00000038 00000064 00000028 00000011 00000010 00000000 00000004 0000002c';
    const structure =
      '00000001 00000000 00000003 00000004 00000000 00000001 00000003 00000000 00000001 00000002 00000009';
    expect(hexOf(blob)).toBe(`${header}${'0'.repeat(32)}${structure}6d617800`.replaceAll(' ', ''));
  });

  it('may have padding after it', () => {
    expect(hexOf(readBlob(Buffer.concat([blob, Buffer.alloc(4096)])).toBlob())).toBe(hexOf(blob));
  });

  it.each([
    ['promises 104 bytes, but there are 60', blob.subarray(0, 60)],
    ['cannot hold its header', blob.subarray(0, 8)],
    ['not a device tree blob', patched(0, 0)],
    ['format version 3', patched(20, 3)],
    ['structure block, 44 bytes at 0xfff0, lies outside', patched(8, 0xfff0)],
    ['runs past the structure block', patched(0x44, 0xffffffff)],
    ['runs past the end of its block', patched(0x48, 100)],
    ['token 0x7', patched(0x40, 7)],
  ])('is refused: %s', (text, bytes) => {
    expect(refusal(() => readBlob(bytes, { file: 'x.dtb' })).message).toMatch(new RegExp(`^x.dtb: .*${text}`));
  });
});
