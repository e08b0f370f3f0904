import { compile, CompileCache, decompile, diffTrees, readBlob } from '@sdk/dt';
import { loadTree } from '@sdk/dt/node';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { linuxTree } from '../support/linux.js';
import { describeWith } from '../support/needs.js';
import { kernelFiles, listing, preprocessed, referenceOf } from './reference.js';

const same = (a: Uint8Array | undefined, b: Uint8Array) => a !== undefined && Buffer.compare(a, b) === 0;
const every = (step: number) => (_: unknown, index: number) => index % step === 0;

describeWith(['linux', 'cpp', 'dtc'], 'source made from blobs', () => {
  const cache = new CompileCache();
  const blobOf = (file: string) => loadTree(join(linuxTree, file), { cache }).toBlob();

  it('compiles back to the same bytes, here and with dtc', () => {
    const files = [...kernelFiles('.dts').filter(every(10)), ...kernelFiles('.dtso')];
    const different = files.filter((file) => {
      const blob = blobOf(file);
      const source = decompile(readBlob(blob));
      // Source cannot state the header's boot CPU, which dtc guesses before nodes are deleted.
      const flags = ['-b', String(Buffer.from(blob).readUInt32BE(28))];
      return (
        !same(compile(source).toBlob().subarray(32), blob.subarray(32)) ||
        !same(referenceOf(source, { flags, cpp: false }), blob)
      );
    });
    expect(different).toEqual([]);
    console.log(`${files.length} decompiled boards and overlays compile back to the same bytes`);
  });

  it("compiles dtc's own decompiled source as dtc does", () => {
    const files = kernelFiles('.dts').filter(every(30));
    const different = files.filter((file) => {
      const source = listing(blobOf(file));
      return !same(referenceOf(source, { cpp: false }), compile(source).toBlob());
    });
    expect(different).toEqual([]);
    console.log(`${files.length} of dtc's listings compile to dtc's bytes`);
  });

  it('finds no difference between a board and its blob, sorted and renumbered by dtc', () => {
    const files = kernelFiles('.dts').filter((file) => file.includes('/nvidia/'));
    for (const file of files) {
      // An extra first reference moves every phandle.
      const source = `${preprocessed(file)}\n/ { extra = <&{/extra}>; extra { }; };`;
      const shifted = readBlob(referenceOf(Buffer.from(source, 'latin1'), { flags: ['-s'], cpp: false })!);
      const { differences } = diffTrees(loadTree(join(linuxTree, file), { cache }), shifted);
      expect(
        differences.map(({ path, property }) => property ?? path),
        file,
      ).toEqual(['extra', '/extra']);
    }
    console.log(`${files.length} renumbered boards differ only in what was added`);
  });
});
