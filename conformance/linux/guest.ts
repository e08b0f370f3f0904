import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { findBusybox } from '@sdk/linux';
import { kernelImage } from '../support/kernel.js';

export const NEEDS = ['qemu-system-aarch64', kernelImage];

export const readKernel = () => readFileSync(kernelImage);

/** Writes an initramfs whose /init is this BusyBox script, with GNU cpio, and returns its path. */
export function initramfs(folder: string, name: string, script: string, interpreter = '/busybox sh'): string {
  const root = join(folder, name);
  mkdirSync(root);
  writeFileSync(join(root, 'busybox'), readFileSync(findBusybox()), { mode: 0o755 });
  const start = '/busybox mkdir -p /bin /sys; /busybox --install -s /bin; mount -t sysfs sysfs /sys\n';
  writeFileSync(join(root, 'init'), `#!${interpreter}\n${start}${script}\n`, { mode: 0o755 });
  const archive = execFileSync('cpio', ['-o', '-H', 'newc', '--quiet'], {
    cwd: root,
    input: 'busybox\ninit\n',
    maxBuffer: 1 << 26,
  });
  writeFileSync(`${root}.cpio`, archive);
  return `${root}.cpio`;
}
