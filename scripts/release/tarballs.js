import { cpSync, existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { stageReadme } from './readme.js';
import { isBundle, npm, packages, root, withScratch } from './workspace.js';

/** Packed beside what a manifest's `files` names, where a package has them. */
const EXTRA_FILES = ['api.md', 'CHANGELOG.md'];

export function tarballNameOf(name) {
  return `${name.slice(1).replace('/', '-')}-${packages.get(name).manifest.version}.tgz`;
}

/** The manifest that users get: real version ranges, and nothing that works only in this repository. */
function publishedManifest(found, namesOurs) {
  const dependencies = Object.entries(found.manifest.dependencies ?? {}).flatMap(([name, range]) => {
    if (!packages.has(name)) return [[name, range]];
    return namesOurs && !isBundle(found) ? [[name, `^${packages.get(name).manifest.version}`]] : [];
  });
  const manifest = {
    ...found.manifest,
    dependencies: dependencies.length > 0 ? Object.fromEntries(dependencies) : undefined,
    devDependencies: undefined,
    scripts: undefined,
    files: undefined,
  };
  return JSON.stringify(manifest, (key, value) => (key === '@sdk/source' ? undefined : value), 2);
}

function stage(found, staging, namesOurs) {
  const { folder, manifest } = found;
  const extras = EXTRA_FILES.filter((file) => existsSync(join(folder, file)));
  for (const file of [...manifest.files, ...extras])
    cpSync(join(folder, file), join(staging, file), { recursive: true });
  cpSync(join(root, 'LICENSE'), join(staging, 'LICENSE'));
  writeFileSync(join(staging, 'package.json'), `${publishedManifest(found, namesOurs)}\n`);
  stageReadme(folder, staging);
}

function build(names) {
  const libraries = names.filter((name) => !isBundle(packages.get(name)));
  if (libraries.length > 0) npm(['run', '--silent', 'build', '--', ...libraries.map((name) => `--filter=${name}`)]);
  // From source, which saves building the declarations of every library.
  if (libraries.length < names.length) npm(['run', '--silent', 'build:cli']);
}

/**
 * Builds these packages, and gives `use` a folder with one for each, as users get it.
 * Without `namesOurs`, their manifests leave out the @sdk packages that they depend on.
 */
export function withStaged(names, use, { namesOurs = true } = {}) {
  build(names);
  withScratch((scratch) => {
    for (const name of names) stage(packages.get(name), join(scratch, basename(name)), namesOurs);
    use(scratch);
  });
}

export function writeTarballs(names, destination, options) {
  const pack = (cwd) => {
    const folders = names.map((name) => `./${basename(name)}`);
    npm(['pack', '--loglevel=error', ...folders], { cwd, stdio: ['ignore', 'ignore', 'inherit'] });
    mkdirSync(destination, { recursive: true });
    for (const file of names.map(tarballNameOf)) cpSync(join(cwd, file), join(destination, file));
  };
  withStaged(names, pack, options);
}
