import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { format } from 'node:util';
import { describe, expect, it, onTestFinished, vi } from 'vitest';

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

const readmeOf = (name) => readFileSync(join(packages, name, 'README.md'), 'utf8');

it('teaches no cast in any example', () => {
  const withCast = examples.filter(({ code }) => / as (?!const\b)\w/.test(code.replace(/\/\/.*/g, '')));
  expect(withCast.map(({ name }) => name)).toEqual([]);
});

const MAIN_PACKAGES = 'dt phy-core reset memory-controller musb tegra-xusb pwm-tegra gpio-tegra186 pcie-dwc'.split(' ');

describe.each(MAIN_PACKAGES)('the README of %s', (name) => {
  const [, install = '', example = ''] = readmeOf(name).split(/^(?=## )/m);
  const [, code = ''] = /^```ts\n(.*?)^```/ms.exec(example) ?? [];

  it('starts with how to install what its example imports', () => {
    expect(install).toMatch(/^## Install\n/);
    const [, names = ''] = /^npm run install-into -- PROJECT_DIR (.*)/m.exec(install) ?? [];
    const imported = new Set(code.match(/(?<=from ')@sdk\/[\w-]+/g));
    expect(imported).toContain(`@sdk/${name}`);
    expect(names.split(' ').sort()).toEqual([...imported].sort());
  });

  it('goes on with an example of under 30 lines, which is run', () => {
    expect(example).toMatch(/^## Example\n/);
    expect(examples).toContainEqual({ name, index: 0, code });
    expect(code.trimEnd().split('\n').length).toBeLessThan(30);
  });
});
