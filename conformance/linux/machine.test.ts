import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { cpio } from '../../packages/qemu/src/linux/cpio.js';
import { initCode } from '../../packages/qemu/src/linux/init.js';
import { monitor } from '../../packages/qemu/src/linux/monitor.js';
import { describeWith } from '../support/needs.js';

describeWith(['aarch64-linux-gnu-as', 'cpio'], 'what we put in the guest’s memory', () => {
  const cwd = mkdtempSync(join(tmpdir(), 'machine-'));
  afterAll(() => rmSync(cwd, { recursive: true }));

  it.each([
    ['the monitor for a GICv2', monitor({ gicVersion: 2, affinity: 0, tables: 0x4020_2000 })],
    ['the monitor for a GICv3', monitor({ gicVersion: 3, affinity: 0x1_0002_0300, tables: 0x4020_2000 })],
    ['init', initCode()],
  ])('has the bytes that GNU as gives %s', (_, code) => {
    writeFileSync(join(cwd, 'code.s'), `${code.source.join('\n')}\n`);
    execFileSync('aarch64-linux-gnu-as', ['code.s', '-o', 'code.o'], { cwd });
    execFileSync('aarch64-linux-gnu-objcopy', ['-O', 'binary', 'code.o', 'code.bin'], { cwd });
    expect(code.bytes).toEqual(readFileSync(join(cwd, 'code.bin')));
  });

  it('is an archive that GNU cpio unpacks', () => {
    const input = cpio({ '/a/b/odd': Buffer.from('12345'), '/a/empty': Buffer.alloc(0) });
    execFileSync('cpio', ['--extract', '--quiet'], { cwd, input });
    expect(['a/b/odd', 'a/empty'].map((path) => readFileSync(join(cwd, path), 'utf8'))).toEqual(['12345', '']);
  });
});
