import { CompileCache } from '@sdk/dt';
import { loadTree } from '@sdk/dt/node';
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { linuxTree } from '../support/linux.js';
import { describeWith } from '../support/needs.js';
import { kernelFiles, listing, onEveryCore, referenceBlob, scratchFolder } from './reference.js';

/** Each `name-dtbs := base.dtb overlay.dtbo…` of the kernel's Makefiles, as source files. */
function combinations(): string[][] {
  const makefiles = kernelFiles('Makefile').filter((file) => file.includes('/boot/dts/'));
  const lists = new Map<string, string[]>();
  for (const makefile of makefiles) {
    const text = readFileSync(join(linuxTree, makefile), 'utf8').replaceAll('\\\n', ' ');
    for (const [, name, parts] of text.matchAll(/^(\S+)-dtbs\s*[:+]?=(.*)$/gm)) {
      const inFolder = (file: string) => join(dirname(makefile), file);
      lists.set(inFolder(`${name}.dtb`), parts!.trim().split(/\s+/).map(inFolder));
    }
  }
  // A base may itself be a combination.
  const sources = (blob: string): string[] => {
    const source = blob.replace(/\.dtb(o?)$/, '.dts$1');
    return existsSync(join(linuxTree, source)) ? [source] : lists.get(blob)!.flatMap(sources);
  };
  return [...lists.values()].map((parts) => parts.flatMap(sources));
}

describeWith(['linux', 'cpp', 'dtc', 'fdtoverlay'], 'overlays', () => {
  const folder = scratchFolder();
  const blobOf = (file: string) => join(folder, file.replaceAll('/', '_'));

  it("gives fdtoverlay's tree for every combination in the Makefiles, from source and from blobs", async () => {
    const all = combinations();
    const bases = new Set(all.map(([base]) => base!));
    await onEveryCore([...new Set(all.flat())], async (file) =>
      writeFileSync(blobOf(file), (await referenceBlob(file, '-@'))!),
    );

    const cache = new CompileCache();
    const output = join(folder, 'merged.dtb');
    const different = all.filter(([base, ...overlays]) => {
      execFileSync('fdtoverlay', ['-i', blobOf(base!), '-o', output, ...overlays.map(blobOf)]);
      const expected = listing(readFileSync(output));
      return [blobOf, (file: string) => join(linuxTree, file)].some(
        (pathOf) => listing(loadTree(pathOf(base!), { overlays: overlays.map(pathOf), cache }).toBlob()) !== expected,
      );
    });
    expect(different).toEqual([]);
    expect(all.length).toBeGreaterThan(100);
    console.log(`${all.length} combinations on ${bases.size} bases equal fdtoverlay's tree, order included`);
  });
});
