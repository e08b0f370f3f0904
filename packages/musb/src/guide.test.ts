import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';

it('the guide to writing a glue layer prints what it says', async () => {
  const guide = readFileSync(join(import.meta.dirname, '../../../docs/musb-glue.md'), 'utf8');
  const program = [...guide.matchAll(/^```ts\n(.*?)^```/gms)].map(([, block]) => block).join('\n');
  const folder = mkdtempSync(join(import.meta.dirname, '../.guide-'));
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  onTestFinished(() => (log.mockRestore(), rmSync(folder, { recursive: true })));

  writeFileSync(join(folder, 'guide.ts'), program);
  await import(join(folder, 'guide.ts'));
  const promised = program.match(/(?<=\/\/ → ).*/g);
  expect(promised).toHaveLength(3);
  expect(log.mock.calls.map((values) => values.join(' '))).toEqual(promised);
});
