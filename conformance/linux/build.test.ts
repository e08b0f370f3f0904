import { execFile, execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, it, onTestFinished } from 'vitest';
import { describeWith } from '../support/needs.js';

const script = join(import.meta.dirname, '../../scripts/kernel/build');

/** The script, on an archive whose Makefile stands for the kernel's. */
function bench(configure: string) {
  const folder = mkdtempSync(join(tmpdir(), 'kernel-build-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  mkdirSync(join(folder, 'linux'));
  writeFileSync(
    join(folder, 'linux/Makefile'),
    `allnoconfig:\n\t${configure} $(KCONFIG_ALLCONFIG) > $(O)/.config\n` +
      `Image:\n\techo built >> ${folder}/builds; sleep 0.3; mkdir -p $(O)/arch/arm64/boot\n` +
      '\ttouch $(O)/arch/arm64/boot/Image $(O)/System.map\n',
  );
  execFileSync('tar', ['-cf', 'linux.tar', 'linux'], { cwd: folder });
  const env = { ...process.env, XDG_CACHE_HOME: folder, LINUX_ARCHIVE: join(folder, 'linux.tar') };
  return { folder, build: () => promisify(execFile)(script, { env }) };
}

describeWith(['make', 'flex', 'bison', 'bc', 'aarch64-linux-gnu-gcc'], 'npm run kernel', () => {
  it('builds once for calls at the same time, and prints only the path', async () => {
    const { folder, build } = bench('cat');
    const [first, second] = await Promise.all([build(), build()]);
    expect(first.stdout).toMatch(/^\S+\/Image\n$/);
    expect([second.stdout, (await build()).stdout]).toEqual([first.stdout, first.stdout]);
    expect(readFileSync(join(folder, 'builds'), 'utf8')).toBe('built\n');
  });

  it('refuses a configuration of which a symbol did not take, and keeps nothing', async () => {
    const { folder, build } = bench('grep -v CONFIG_PCI_MSI=');
    await expect(build()).rejects.toMatchObject({
      code: 2,
      stdout: '',
      stderr: expect.stringContaining('CONFIG_PCI_MSI=y'),
    });
    expect(readdirSync(join(folder, 'bringup'))).toEqual(['kernel.lock']);
  });
});
