import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { beforeAll, expect, it } from 'vitest';
import { libraries, repository, run } from './workspace.js';

const packages = join(repository, 'packages');
const printer = ts.createPrinter({ removeComments: true });

const isPrivate = (member) => ts.getModifiers(member)?.some(({ kind }) => kind === ts.SyntaxKind.PrivateKeyword);

/** The declarations of one built file, without comments, imports or private members, in the order of their names. */
function declarationsOf(path) {
  const file = ts.createSourceFile(path, readFileSync(path, 'utf8'), ts.ScriptTarget.Latest);
  const declarations = [];
  const exported = [];
  const borrowed = [];
  for (const statement of file.statements) {
    const owner = /^@sdk\/([\w-]+)/.exec(statement.moduleSpecifier?.text ?? '')?.[1];
    const names = owner && (statement.exportClause ?? statement.importClause?.namedBindings)?.elements;
    for (const { name } of names || []) borrowed.push({ owner, name: name.text });
    if (ts.isExportDeclaration(statement)) {
      exported.push(...(statement.exportClause?.elements.map(({ name }) => name.text) ?? []));
    } else if (!ts.isImportDeclaration(statement)) {
      const shown = ts.isClassDeclaration(statement)
        ? ts.factory.updateClassDeclaration(
            statement,
            statement.modifiers,
            statement.name,
            statement.typeParameters,
            statement.heritageClauses,
            statement.members.filter((member) => !isPrivate(member)),
          )
        : statement;
      const name = (statement.name ?? statement.declarationList.declarations[0].name).text;
      declarations.push({
        name,
        text: printer.printNode(ts.EmitHint.Unspecified, shown, file).replace(/^declare /, ''),
      });
    }
  }
  return {
    declarations,
    exported: exported.sort(),
    reexported: borrowed.filter(({ name }) => exported.includes(name)),
  };
}

function filesOf(name) {
  const dist = join(packages, name, 'dist');
  return readdirSync(dist)
    .filter((file) => file.endsWith('.d.ts'))
    .map((file) => declarationsOf(join(dist, file)));
}

/** What a package exports from another is its own API too, wherever that moves. */
function apiOf(name) {
  const files = filesOf(name);
  const borrowed = files
    .flatMap(({ reexported }) => reexported)
    .flatMap(({ owner, name }) =>
      filesOf(owner).flatMap(({ declarations }) => declarations.filter((each) => each.name === name)),
    );
  const all = [...files.flatMap(({ declarations }) => declarations), ...borrowed];
  return [...new Map(all.map((each) => [each.text, each])).values()];
}

function reportOf(name) {
  const { exports } = JSON.parse(readFileSync(join(packages, name, 'package.json'), 'utf8'));
  const entries = Object.entries(exports).flatMap(([subpath, { types }]) => {
    if (!types) return [];
    const names = declarationsOf(join(packages, name, types)).exported;
    return `## @sdk/${name}${subpath.slice(1)}\n\n${names.map((each) => `- \`${each}\`\n`).join('')}`;
  });
  const declarations = apiOf(name).sort((one, other) => (one.name === other.name ? 0 : one.name < other.name ? -1 : 1));
  const body = declarations.map(({ text }) => text).join('\n\n');
  const heading = `# Public API of @sdk/${name}\n\nWritten by \`npm run snapshots\`. Nothing here may be removed or narrowed.\n`;
  return [heading, ...entries, `## Declarations\n\n\`\`\`ts\n${body}\n\`\`\`\n`].join('\n');
}

// Not the apps, which other tests are running.
beforeAll(() => void run(repository, 'npm', 'run', 'build', '--', '--filter=./packages/*'), 1_200_000);

it.each(libraries)('the built API of %s is the one in its api.md', async (name) => {
  await expect(reportOf(name)).toMatchFileSnapshot(join(packages, name, 'api.md'));
});
