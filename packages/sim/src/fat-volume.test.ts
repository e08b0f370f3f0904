import { expect, it } from 'vitest';
import { fatVolume } from './fat-volume.js';

it('is 64 KiB for a small file', () => {
  expect(fatVolume({ 'README.TXT': 'hello' })).toHaveLength(64 * 1024);
});

it.each(['readme.txt', 'TOOLONGNAME.TXT', 'A.HTML', 'DIR/A.TXT', ''])('refuses the name "%s"', (name) => {
  expect(() => fatVolume({ [name]: '' })).toThrow('is not an upper-case 8.3 name');
});

it('refuses more than FAT12 holds', () => {
  expect(() => fatVolume({ BIG: new Uint8Array(4084 * 512 + 1) })).toThrow('do not fit');
});
