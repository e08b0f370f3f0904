import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

export const LINUX_PACKAGE = 'linux-source-6.12';

/** An unpacked Linux 6.12 source tree. Set LINUX_TREE to use your own. */
export const linuxTree =
  process.env.LINUX_TREE ?? join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), LINUX_PACKAGE);

export const linuxIncludes = join(linuxTree, 'scripts/dtc/include-prefixes');

export const hasLinux = () => existsSync(linuxIncludes);
