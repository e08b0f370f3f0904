import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { format } from 'node:util';
import { expect, it, onTestFinished, vi } from 'vitest';

// A README's TypeScript block is run if it says what it prints, as in `console.log(x); // → 42`.
const packages = join(import.meta.dirname, '../packages');
const examples = readdirSync(packages).flatMap((name) => {
  const readme = join(packages, name, 'README.md');
  const blocks = existsSync(readme) ? [...readFileSync(readme, 'utf8').matchAll(/^```ts\n(.*?)^```/gms)] : [];
  return blocks.map(([, code], index) => ({ name, index, code })).filter(({ code }) => code.includes('// → '));
});

it.each(examples)('example $index in the README of $name prints what it says', async ({ name, index, code }) => {
  // Inside the package, so that it can import only what the package itself can.
  const folder = join(packages, name, '.examples');
  mkdirSync(folder, { recursive: true });
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, `${index}.ts`), code);

  const printed = [];
  const log = vi
    .spyOn(console, 'log')
    .mockImplementation((...values) => printed.push(...format(...values).split('\n')));
  onTestFinished(() => log.mockRestore());
  await import(join(folder, `${index}.ts`));
  expect(printed).toEqual([...code.matchAll(/\/\/ → (.*)/g)].map(([, line]) => line));
});
