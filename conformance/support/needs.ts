import { existsSync } from 'node:fs';
import { delimiter, resolve } from 'node:path';
import { describe, it } from 'vitest';
import { hasLinux } from './linux.js';

const folders = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin'];
const isPresent = (need: string) =>
  need === 'linux' ? hasLinux() : folders.some((folder) => existsSync(resolve(folder, need)));

/**
 * A suite that needs other people's programs, by name or path; 'linux' stands for the kernel source.
 * A missing one fails under CI, and is a visible skip elsewhere.
 */
export function describeWith(needs: string[], title: string, suite: () => void) {
  const missing = needs.filter((need) => !isPresent(need)).join(', ');
  if (!missing) return describe(title, suite);

  const reason = `${title}: needs ${missing} (conformance/install-programs installs it)`;
  if (!process.env.CI) {
    console.warn(`skipped ${reason}`);
    return it.skip(reason);
  }
  it(title, () => {
    throw new Error(reason);
  });
}
