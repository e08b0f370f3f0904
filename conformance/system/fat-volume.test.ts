import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fatVolume } from '@sdk/sim';
import { expect, it, onTestFinished } from 'vitest';
import { describeWith } from '../support/needs.js';

const pattern = (length: number) => Uint8Array.from({ length }, (_, index) => index % 251);
const env = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin` };

describeWith(['fsck.fat', 'mtype'], 'a FAT volume', () => {
  it.each([
    ['no file', {}],
    ['files of several lengths', { 'README.TXT': 'héllo\n', EMPTY: '', 'A.BIN': pattern(512), 'B.C': pattern(1537) }],
    ['a long root folder', Object.fromEntries(Array.from({ length: 65 }, (_, index) => [`F${index}`, `${index}`]))],
    ['the largest file', { 'BIG.BIN': pattern(4084 * 512) }],
  ])('with %s passes fsck.fat, and mtools reads it back', (_, files) => {
    const folder = mkdtempSync(join(tmpdir(), 'fat-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const image = join(folder, 'disk.img');
    writeFileSync(image, fatVolume(files));

    const checked = execFileSync('fsck.fat', ['-n', image], { env, encoding: 'utf8' }).trim().split('\n');
    expect(checked.slice(1)).toEqual([expect.stringContaining(`: ${Object.keys(files).length} files,`)]);
    for (const [name, content] of Object.entries(files)) {
      const read = execFileSync('mtype', ['-i', image, `::${name}`], { maxBuffer: 1 << 22 });
      expect(read.equals(Buffer.from(content)), name).toBe(true);
    }
  });
});
