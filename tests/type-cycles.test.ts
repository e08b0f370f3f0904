import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { expect, it } from 'vitest';
import genericPackages from '../scripts/generic-packages.json' with { type: 'json' };

// `npm run lint:imports` forbids cycles of values. A few files may still name each other's types.
const MOST_FILES = 5;
const packages = join(import.meta.dirname, '../packages');

function importsOf(file) {
  const names = [...readFileSync(file, 'utf8').matchAll(/ from '(\.[^']+)\.js'/g)];
  return names.map(([, name]) => join(dirname(file), `${name}.ts`));
}

it.each(genericPackages.filter((name) => !['core', 'dt'].includes(name)))('%s has no large cycle of types', (name) => {
  const folder = join(packages, name, 'src');
  const files = readdirSync(folder, { recursive: true }).filter((file) => file.endsWith('.ts'));
  const imports = new Map(files.map((file) => [join(folder, file), importsOf(join(folder, file))]));
  const reach = new Map(
    [...imports].map(([file, direct]) => {
      const reached = new Set(direct);
      for (const next of reached) for (const further of imports.get(next) ?? []) reached.add(further);
      return [file, reached];
    }),
  );
  const cycles = [...reach].map(([file, reached]) => [...reached].filter((other) => reach.get(other)?.has(file)));
  expect(cycles.find(({ length }) => length > MOST_FILES)?.map((file) => relative(folder, file))).toBeUndefined();
});
