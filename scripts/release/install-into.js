// Installs packages into a user's project from tarballs, with all of ours that they need. npm looks up in the registry
// any name that a manifest depends on, even one that it is installing from a file, and the @sdk scope there is not
// ours. So the project depends on each package directly, and these tarballs do not name one another.
import { existsSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { tarballNameOf, writeTarballs } from './tarballs.js';
import { fail, npm, packages, readManifest, root, withDependencies } from './workspace.js';

/** Inside the project, so that `npm ci` works on any copy of it. */
const VENDOR = 'vendor/sdk';

const [given, ...asked] = process.argv.slice(2);
if (asked.length === 0) fail('usage: npm run install-into -- PROJECT_DIR PACKAGE...');
const wanted = asked.map((name) => (name.startsWith('@') ? name : `@sdk/${name}`));
const unknown = wanted.find((name) => !packages.has(name));
if (unknown) fail(`there is no package ${unknown}; there are ${[...packages.keys()].join(', ')}`);

const project = resolve(process.env.INIT_CWD ?? '.', given);
if (project === root) fail('PROJECT_DIR is your own project, not this repository');
if (statSync(project, { throwIfNoEntry: false })?.isDirectory() === false) fail(`${given} is not a folder`);
const otherLock = ['pnpm-lock.yaml', 'yarn.lock'].find((file) => existsSync(join(project, file)));
if (otherLock) fail(`${given} has a ${otherLock}, and this installs with npm`);

function manifestOfProject() {
  try {
    return existsSync(join(project, 'package.json')) ? readManifest(project) : undefined;
  } catch (error) {
    return fail(`cannot read ${join(given, 'package.json')}: ${error.message}`);
  }
}

// Those from an earlier run are renewed too, so that all are from one commit.
const manifest = manifestOfProject();
const earlier = Object.entries({ ...manifest?.dependencies, ...manifest?.devDependencies }).filter(([name]) =>
  packages.has(name),
);
const names = withDependencies([...wanted, ...earlier.map(([name]) => name)]);
const tarballs = names.map((name) => `${VENDOR}/${tarballNameOf(name)}`);

writeTarballs(names, join(project, VENDOR), { namesOurs: false });
if (!manifest) writeFileSync(join(project, 'package.json'), '{\n  "private": true,\n  "type": "module"\n}\n');
try {
  // An audit would send the names to the registry.
  npm(['install', '--no-audit', '--no-fund', ...tarballs.map((file) => `./${file}`)], { cwd: project });
} catch {
  fail(`npm could not install into ${given}`);
}

for (const [, range] of earlier) {
  const [, file] = new RegExp(`^file:(${VENDOR}/[^/]+\\.tgz)$`).exec(range) ?? [];
  if (file && !tarballs.includes(file)) rmSync(join(project, file), { force: true });
}
console.log(`Installed ${names.join(', ')}. Keep ${join(given, VENDOR)}, which has their tarballs.`);
