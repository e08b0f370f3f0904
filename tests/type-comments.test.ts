import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import ts from 'typescript';
import { expect, it } from 'vitest';

const packages = join(import.meta.dirname, '../packages');
const entries = readdirSync(packages, { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .flatMap(({ name }) =>
    Object.values(JSON.parse(readFileSync(join(packages, name, 'package.json'), 'utf8')).exports)
      .flatMap((target) => target['@sdk/source'] ?? [])
      .map((source) => join(packages, name, source)),
  );

it('has a comment on every type that a package exports', () => {
  const options = { module: ts.ModuleKind.NodeNext, customConditions: ['@sdk/source'], noLib: true, types: [] };
  const program = ts.createProgram(entries, options);
  const checker = program.getTypeChecker();
  const types = entries
    .flatMap((entry) => checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry))))
    .map((symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol))
    .filter(({ flags, declarations }) => flags & ts.SymbolFlags.Type && declarations);
  expect(types.map(({ name }) => name)).toContain('Driver');

  const bare = types.filter((symbol) => symbol.getDocumentationComment(checker).length === 0);
  const placeOf = ({ name, declarations }) =>
    `${relative(packages, declarations[0].getSourceFile().fileName)}: ${name}`;
  expect([...new Set(bare.map(placeOf))]).toEqual([]);
});
