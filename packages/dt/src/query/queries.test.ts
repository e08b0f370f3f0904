import { describe, expect, it } from 'vitest';
import {
  DtQueryError,
  endpointsOf,
  ifReadable,
  interruptAt,
  interruptsOf,
  mapInterrupt,
  rangesOf,
  regsOf,
  specifierAt,
  specifiersOf,
  translateAddress,
  type Specifier,
} from '../index.js';
import { board } from '../test-support.js';

const brief = (entry: Pick<Specifier, 'provider' | 'args'> | undefined) =>
  entry && [entry.provider.name, ...entry.args];

function failure(query: () => unknown) {
  try {
    query();
  } catch (error) {
    if (error instanceof DtQueryError) return [error.reason, error.node.name, error.property, error.cell];
  }
  return undefined;
}

describe('addresses', () => {
  const tree = board(`/ {
    #address-cells = <2>; #size-cells = <2>;
    soc {
      #address-cells = <1>; #size-cells = <1>;
      ranges = <0 0x20 0 0x10000000>;
      dev: dev { reg = <0x100 0x10>, <0x20000000 4>; reg-names = "regs", "far"; };
      short: short { reg = <1>; };
      ragged: ragged { reg = <1 2 3>; };
      open { ranges; inherits: a { reg = <8 4>; }; };
      i2c { #address-cells = <1>; #size-cells = <0>; chip: chip { reg = <0x50>; }; };
      pci: pci {
        device_type = "pci"; #address-cells = <3>; #size-cells = <2>;
        ranges = <0x81000000 0 0 0x1000 0 0x100>, <0xc3000000 0 0 0x8000 0 0x1000>;
      };
    };
  };`);

  it('go through ranges to the CPU, where one covers them', () => {
    expect(regsOf(tree.find('&dev')!)).toEqual([
      { index: 0, name: 'regs', cell: 0, busAddress: 0x100n, size: 0x10n, address: 0x2000000100n },
      { index: 1, name: 'far', cell: 2, busAddress: 0x20000000n, size: 4n, address: undefined },
    ]);
    expect(regsOf(tree.find('&inherits')!)[0]?.address).toBe(0x2000000008n);
    expect(regsOf(tree.find('&chip')!)).toMatchObject([{ busAddress: 0x50n, size: 0n, address: undefined }]);
  });

  it('are the whole entries of a reg that stops short, as in Linux, and a mistake if there is none', () => {
    expect(regsOf(tree.find('&ragged')!)).toMatchObject([{ busAddress: 1n, size: 2n }]);
    expect(failure(() => regsOf(tree.find('&short')!))).toEqual(['truncated', 'short', 'reg', 0]);
    expect(ifReadable(() => regsOf(tree.find('&short')!))).toBeUndefined();
    expect(() => ifReadable(() => tree.root.remove())).toThrow('the root node cannot be removed');
  });

  it("are the caller's own to change, and follow an edit to reg", () => {
    const dev = board('/ { dev { reg = <8 4>; }; };').find('/dev');
    regsOf(dev).pop().address = 0n;
    expect(regsOf(dev)[0]?.address).toBe(8n);
    expect(regsOf(dev.set('reg', [16, 4]))[0]?.address).toBe(16n);
  });

  it('follow an edit to any bus above', () => {
    const edited = board('/ { soc { ranges = <0 0x1000 0x100>; bus { ranges; dev { reg = <8 4>; }; }; }; };');
    const address = () => regsOf(edited.find('/soc/bus/dev')!)[0]?.address;
    expect(address()).toBe(0x1008n);
    edited.find('/soc')!.set('ranges', [0, 0x2000, 0x100]);
    expect(address()).toBe(0x2008n);
    edited.find('/soc')!.delete('ranges');
    expect(address()).toBeUndefined();
  });

  it("keep PCI's spaces apart", () => {
    const pci = tree.find('&pci')!;
    expect(translateAddress(pci, [0x01000000, 0, 0x10])).toBe(0x2000001010n);
    expect(translateAddress(pci, [0x02000000, 0, 0x10])).toBe(0x2000008010n);
    expect(translateAddress(pci, [0x01000000, 0, 0x100])).toBeUndefined();
    expect(rangesOf(pci)[1]).toEqual({
      cell: 6,
      childCells: [0xc3000000, 0, 0],
      address: 0x2000008000n,
      size: 0x1000n,
    });
  });
});

describe('specifiers', () => {
  const { root } = board(`/ {
    clocks = <&one 5>, <0>, <&none>; clock-names = "a", "b", "c";
    late = <&one 1>, <99>; short = <&one>; plain = <&gpio>;
    mapped = <&header 2 1>; unmapped = <&header 3 0>; looped = <&loop 0>;
    one: one { #clock-cells = <1>; };
    none: none { #clock-cells = <0>; };
    gpio: gpio { #gpio-cells = <2>; };
    header: header {
      #gpio-cells = <2>;
      gpio-map = <1 0 &gpio 10 0>, <2 0 &gpio 20 4>; gpio-map-mask = <0xf 0>; gpio-map-pass-thru = <0 1>;
    };
    loop: loop { #gpio-cells = <1>; gpio-map = <0 &loop 0>; };
  };`);
  const clocks = (property: string) => ({ property, cells: '#clock-cells', names: 'clock-names' });
  const gpios = (property: string) => ({ property, cells: '#gpio-cells', nexus: 'gpio' });

  it('skip holes, and keep indices and names', () => {
    expect(specifiersOf(root, clocks('clocks'))).toMatchObject([
      { index: 0, name: 'a', cell: 0, args: [5] },
      { index: 2, name: 'c', cell: 3, args: [] },
    ]);
    expect(specifierAt(root, clocks('clocks'), 1)).toBeUndefined();
    expect(specifiersOf(root, clocks('absent'))).toEqual([]);
  });

  it('say what is malformed, unless it comes after the entry asked for', () => {
    expect(brief(specifierAt(root, clocks('late'), 0))).toEqual(['one', 1]);
    expect(failure(() => specifiersOf(root, clocks('late')))).toEqual(['bad-phandle', '', 'late', 2]);
    expect(failure(() => specifiersOf(root, clocks('short')))).toEqual(['truncated', '', 'short', 0]);
    expect(failure(() => specifiersOf(root, clocks('plain')))).toEqual(['missing-cells', '', 'plain', 0]);
    expect(specifiersOf(root, { ...clocks('plain'), optionalCells: true }).map(brief)).toEqual([['gpio']]);
  });

  it('follow nexus maps', () => {
    expect(specifiersOf(root, gpios('mapped')).map(brief)).toEqual([['gpio', 20, 5]]);
    expect(failure(() => specifiersOf(root, gpios('unmapped')))?.[0]).toBe('no-map-entry');
    expect(failure(() => specifiersOf(root, gpios('looped')))?.[0]).toBe('cycle');
  });
});

describe('interrupts', () => {
  const tree = board(`/ {
    orphan: orphan { interrupts = <1>; };
    a: a { interrupt-parent = <&b>; interrupts = <1>; };
    b: b { interrupt-parent = <&a>; };
    soc {
      interrupt-parent = <&gic>;
      gic: gic { interrupt-controller; #interrupt-cells = <2>; };
      dev: dev { interrupts = <7 4>, <8 4>; interrupt-names = "rx", "tx"; };
      short: short { interrupts = <7 4 8>; };
      both: both { interrupts = <1 1>; interrupts-extended = <&gic 9 1>; };
      pci: pci {
        #address-cells = <1>; #interrupt-cells = <1>;
        interrupt-map-mask = <0xf00 7>;
        interrupt-map = <0x100 1 &gic 30 4>, <0x200 1 &gic 31 4>;
        card: card { reg = <0x2ff>; interrupts = <1>; };
      };
    };
  };`);
  const node = (label: string) => tree.find(`&${label}`)!;

  it('go to the inherited parent, the extended one, or through a map', () => {
    expect(interruptsOf(node('dev'))[1]).toMatchObject({ name: 'tx', cell: 2, args: [8, 4] });
    expect(interruptsOf(node('both')).map(brief)).toEqual([['gic', 9, 1]]);
    expect(interruptsOf(node('card')).map(brief)).toEqual([['gic', 31, 4]]);
    expect(brief(mapInterrupt(node('pci'), [0x100], [1]))).toEqual(['gic', 30, 4]);
    expect(mapInterrupt(node('pci'), [0x100], [2])).toBeUndefined();
  });

  it('fail where they lead nowhere', () => {
    expect(failure(() => interruptsOf(node('orphan')))?.[0]).toBe('no-parent');
    expect(failure(() => interruptsOf(node('a')))?.[0]).toBe('cycle');
    expect(failure(() => interruptsOf(node('short')))).toEqual(['truncated', 'short', 'interrupts', 2]);
    expect(brief(interruptAt(node('short'), 0))).toEqual(['gic', 7, 4]);
    expect(interruptAt(node('dev'), 2)).toBeUndefined();
  });
});

it('links the endpoints of a graph to their devices', () => {
  const tree = board(`/ {
    phy { port { a: endpoint { remote-endpoint = <&b>; }; }; };
    plug { ports { port@0 { endpoint { }; }; port@1 { b: endpoint { remote-endpoint = <&a>; }; }; }; };
  };`);
  const peers = (path: string) => endpointsOf(tree.find(path)!).map(({ remoteDevice }) => remoteDevice?.name);
  expect(peers('/phy')).toEqual(['plug']);
  expect(peers('/plug')).toEqual([undefined, 'phy']);
});
