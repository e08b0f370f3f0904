import { expect, it } from 'vitest';
import { diffTrees, readBlob } from './index.js';
import { board } from './test-support.js';

const blob = (source: string) => readBlob(board(source).toBlob());
const CLOCKS = 'a: a { #clock-cells = <1>; }; b: b { #clock-cells = <1>; };';

it('ignores order and the numbers of phandles', () => {
  const before = blob(`/ { x { clocks = <&a 1>; p; }; y { clocks = <&b 2>; }; ${CLOCKS} };`);
  const after = blob(`/ { ${CLOCKS} y { clocks = <&b 2>; }; x { p; clocks = <&a 1>; }; };`);
  expect(diffTrees(before, after)).toEqual({ differences: [], assumedRenumbered: [] });
});

it('sees a new target behind the same number', () => {
  const { differences } = diffTrees(
    blob(`/ { clocks = <&a 1>; ${CLOCKS} };`),
    blob(`/ { clocks = <&b 1>; ${CLOCKS} };`),
  );
  expect(differences).toMatchObject([
    { before: { text: 'clocks = <&{/a} 1>;' }, after: { text: 'clocks = <&{/b} 1>;' } },
  ]);
});

it('owns up to what it guesses in blobs, and guesses nothing in source', () => {
  const before = `/ { x = <&a &b>; v,n = <1>; ${CLOCKS} };`;
  const after = `/ { v,n = <2>; w = <&b>; x = <&a &b>; ${CLOCKS} };`;
  expect(diffTrees(blob(before), blob(after)).assumedRenumbered.map(({ name }) => name)).toEqual(['x', 'v,n']);
  expect(diffTrees(board(before), blob(after)).differences.map(({ property }) => property)).toEqual(['v,n', 'w']);
});

it('names the line of each difference', () => {
  const shared = '/ { x = <1\n2>; gone; old { deep { }; }; };';
  const after = board(
    `/memreserve/ 1 2; ${shared}\n/ { x = <1\n3>; /delete-property/ gone;\n/delete-node/ old;\nnew { }; };`,
  );
  const { differences } = diffTrees(board(shared), after);
  expect(differences.map((d) => [d.kind, d.path, d.property, d.before.location?.line, d.after.location?.line])).toEqual(
    [
      ['added', '/', undefined, undefined, undefined],
      ['changed', '/', 'x', 3, 5],
      ['removed', '/', 'gone', 3, 5],
      ['removed', '/old', undefined, 3, 6],
      ['added', '/new', undefined, undefined, 7],
    ],
  );
});
