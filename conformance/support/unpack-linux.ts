import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { LINUX_PACKAGE, linuxTree } from './linux.js';

/** Unpacks Debian's kernel source once, where that package is installed. */
export default function unpackLinux() {
  const archive = `/usr/src/${LINUX_PACKAGE}.tar.xz`;
  if (existsSync(linuxTree) || !existsSync(archive)) return;

  mkdirSync(dirname(linuxTree), { recursive: true });
  const staging = mkdtempSync(join(dirname(linuxTree), 'unpacking-'));
  try {
    execFileSync('tar', ['-xf', archive, '-C', staging]);
    renameSync(join(staging, LINUX_PACKAGE), linuxTree);
  } finally {
    rmSync(staging, { recursive: true });
  }
}
