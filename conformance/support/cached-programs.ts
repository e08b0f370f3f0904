import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

const cache = join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'bringup-conformance');

/** Each version of a program in cached-programs.txt, and where install-programs puts it. */
export const cachedPrograms = (name: string) =>
  readFileSync(join(import.meta.dirname, '../cached-programs.txt'), 'utf8')
    .split('\n')
    .map((line) => line.split(/ +/))
    .filter(([program]) => program === name)
    .map(([, version]) => ({ version, path: join(cache, `${name}-${version}`, 'bin', name) }));
