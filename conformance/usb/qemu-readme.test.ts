import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { describeWith } from '../support/needs.js';

describeWith(['qemu-system-arm'], "the example in @sdk/qemu's README", () => {
  it('prints what it says', () => {
    const [, example] = /```ts\n(.*?)```/s.exec(
      readFileSync(join(import.meta.dirname, '../../packages/qemu/README.md'), 'utf8'),
    );
    const args = ['--import=tsx', '--conditions=@sdk/source', '--input-type=module', '--eval', example];
    const printed = execFileSync(process.execPath, args, { cwd: import.meta.dirname, encoding: 'utf8' });
    expect(example).toContain(`; // ${printed}`);
    expect(printed).toMatch(/^[\da-f]{8}\n$/);
  });
});
