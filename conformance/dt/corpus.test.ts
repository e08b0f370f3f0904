import { readBlob } from '@sdk/dt';
import { loadTree } from '@sdk/dt/node';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { bringup } from '../support/bringup.js';
import { linuxTree } from '../support/linux.js';
import { describeWith } from '../support/needs.js';
import { kernelFiles, onEveryCore, preprocessed, referenceBlob, referenceOf, scratchFolder } from './reference.js';

/** dtc before 1.7 lacks `&{label/path}`. With those spelled out as full paths, it can judge all the rest. */
function withFullPaths(file: string): Buffer | undefined {
  const tree = loadTree(join(linuxTree, file));
  const source = preprocessed(file).replace(/&\{(\w+)\//g, (_, label: string) => `&{${tree.find(`&${label}`)?.path}/`);
  return referenceOf(Buffer.from(source, 'latin1'), { cpp: false });
}

describeWith(['linux', 'cpp', 'dtc'], 'the kernel corpus', () => {
  const outDir = scratchFolder();

  async function compare(files: string[], flags: string[] = []) {
    const run = bringup(['compile', '--jobs', '2', ...flags, '--out-dir', outDir, ...files], { cwd: linuxTree });
    expect(run.stderr).toBe('');
    expect(run.status).toBe(0);

    const ours = (file: string) => readFileSync(join(outDir, file.replace(/\.dts(o?)$/, '.dtb$1')));
    const different: string[] = [];
    const refused: string[] = [];
    await onEveryCore(files, async (file) => {
      const theirs = await referenceBlob(file, flags.join(' '));
      if (!theirs) refused.push(file);
      else if (!theirs.equals(ours(file))) different.push(file);
    });
    expect(different).toEqual([]);
    return { identical: files.length - refused.length, refused, ours };
  }

  it('compiles every board to the bytes of cpp and dtc', async () => {
    const boards = kernelFiles('.dts');
    const { identical, refused, ours } = await compare(boards);
    expect(refused.filter((file) => !withFullPaths(file)?.equals(ours(file)))).toEqual([]);
    expect(identical).toBeGreaterThan(3000);
    console.log(
      `${boards.length} boards compile; ${identical} are identical to cpp | dtc; ` +
        `the ${refused.length} that dtc refuses are identical once their relative references are spelled out`,
    );
  });

  it.each([[[]], [['-@']]])('compiles every overlay to the bytes of cpp and dtc, with flags %j', async (flags) => {
    const overlays = kernelFiles('.dtso');
    const { identical } = await compare(overlays, flags);
    expect(identical).toBe(overlays.length);
    expect(identical).toBeGreaterThan(100);
    console.log(`${identical} of ${overlays.length} overlays are identical ${flags.length ? 'with' : 'without'} -@`);
  });

  it('compiles every 30th board to the bytes of dtc -@', async () => {
    const { identical, ours } = await compare(
      kernelFiles('.dts').filter((_, index) => index % 30 === 0),
      ['-@'],
    );
    expect(identical).toBeGreaterThan(90);
    expect(readBlob(ours(kernelFiles('.dts')[0]!)).find('/__symbols__')).toBeDefined();
    console.log(`${identical} boards are identical with -@`);
  });
});
