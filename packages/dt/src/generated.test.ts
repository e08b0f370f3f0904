import fc from 'fast-check';
import { expect, it } from 'vitest';
import {
  applyOverlay,
  compile,
  CompileCache,
  decompile,
  DeviceTree,
  diffTrees,
  DtError,
  DtQueryError,
  interruptsOf,
  rangesOf,
  readBlob,
  regsOf,
  specifiersOf,
} from './index.js';
import { board, hexOf, loaderOf, overlay } from './test-support.js';

const SEED = { seed: 612, numRuns: 1500 };

const SAMPLE = `#define PIN(bank, n) ((bank) * 8 + (n))
#define NAME(n) port##n
/memreserve/ 0x10 0x20;
/ {
  #address-cells = <1>; #size-cells = <1>; interrupt-parent = <&gic>;
  aliases { usb0 = &usb; };
  gic: gic { interrupt-controller; #interrupt-cells = <1>; #gpio-cells = <1>; };
  bus: bus { ranges = <0 0x100 0x100>; #interrupt-cells = <1>; interrupt-map = <0 1 &gic 2>;
    #gpio-cells = <1>; gpio-map = <0 &gic 1>;
    usb: usb@0 { reg = <0 4>; interrupts = <1>; gpios = <&bus 0>; x = "a\\n", [01 02], /bits/ 16 <'c'
#if defined(PIN) && 1
      PIN(1, 2)
#endif
      >; /omit-if-no-ref/ NAME(1) { }; /* c */ };
  };
};
&usb { /delete-property/ y; /delete-node/ z; };
`;

/** Bad input may be refused, but only with the package's own errors. */
function outcome(action: () => string | undefined): string | undefined {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof DtError || error instanceof DtQueryError)) throw error;
    expect(error.message).not.toMatch(/undefined|NaN/);
    return error.message;
  }
}

function exercise(tree: DeviceTree): string | undefined {
  for (const node of tree.nodes()) {
    const gpios = () => specifiersOf(node, { property: 'gpios', cells: '#gpio-cells', nexus: 'gpio' });
    for (const query of [regsOf, rangesOf, interruptsOf, gpios]) outcome(() => void query(node));
    for (const property of node.properties) property.locationAt(property.bytes.length - 1);
  }
  decompile(tree);
  return hexOf(tree.toBlob());
}

it('round-trips any tree through a blob and through source', () => {
  const name = fc.constantFrom(
    'reg',
    'clocks',
    '#clock-cells',
    'x-supply',
    'clock-names',
    'opp-hz',
    '#if',
    'v,x',
    'delay-us',
  );
  const part = fc.oneof(
    fc.nat(3),
    fc.integer(),
    fc.string({ unit: 'binary' }),
    fc.string(),
    fc.uint8Array(),
    fc.record({ node: fc.nat() }),
  );
  const edit = fc.tuple(fc.nat(), fc.option(fc.tuple(name, fc.array(part, { maxLength: 4 }))));
  const property = fc.property(fc.array(fc.oneof(edit, fc.tuple(fc.nat(), fc.constant(null)))), (edits) => {
    const tree = new DeviceTree();
    const nodes = [tree.root];
    for (const [where, setting] of edits) {
      const node = nodes[where % nodes.length]!;
      if (!setting) nodes.push(node.addChild(where % 2 ? `aliases@${nodes.length}` : `n${nodes.length}`));
      else
        node.set(
          setting[0],
          setting[1].map((p) => (typeof p === 'object' && 'node' in p ? nodes[p.node % nodes.length]! : p)),
        );
    }
    const blob = tree.toBlob();
    for (const form of [tree, readBlob(blob)]) expect(hexOf(compile(decompile(form)).toBlob())).toBe(hexOf(blob));
    expect(diffTrees(tree, readBlob(blob)).differences).toEqual([]);
  });
  fc.assert(property, SEED);
});

it('compiles or refuses any mutation of a source, alike with and without a cache', () => {
  const insertion = fc.oneof(fc.constantFrom('', ...'{};<>()"\'\\#&/*,:=\n\u00a0'), fc.string({ maxLength: 3 }));
  const mutation = fc.tuple(fc.nat(SAMPLE.length), fc.nat(6), insertion);
  const mutate = (text: string, [at, cut, insert]: [number, number, string]) =>
    text.slice(0, at) + insert + text.slice(at + cut);
  const files: Record<string, string> = {};
  const loader = loaderOf(files);
  const cache = new CompileCache();
  let serial = 0;
  const property = fc.property(fc.array(mutation, { minLength: 1, maxLength: 3 }), (mutations) => {
    files[++serial] = mutations.reduce(mutate, SAMPLE);
    const source = `#include "${serial}"`;
    const run = (options: object) => outcome(() => exercise(board(source, {}, { loader, ...options })));
    const plain = run({});
    expect([run({ cache }), run({ cache })]).toEqual([plain, plain]);
  });
  fc.assert(property, SEED);
});

it('reads or refuses any mutation of a blob or an overlay', () => {
  const base = board(SAMPLE, {}, { symbols: true });
  const blobs = [base.toBlob(), overlay('&usb { x = <&n &gic>; n: n { }; };', { symbols: true }).toBlob()];
  const mutation = fc.tuple(fc.nat(2000), fc.oneof(fc.nat(9), fc.nat(255)));
  const property = fc.property(fc.nat(1), fc.array(mutation, { minLength: 1, maxLength: 3 }), (which, mutations) => {
    const bytes = blobs[which]!.slice();
    for (const [at, byte] of mutations) bytes[at % bytes.length] = byte;
    const result = outcome(() => {
      const tree = readBlob(bytes);
      exercise(tree);
      diffTrees(base, tree);
      return exercise(which ? applyOverlay(base, tree) : tree);
    });
    expect(result).toBeTruthy();
  });
  fc.assert(property, { ...SEED, numRuns: 4000 });
});
