import { execSync } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const root = join(import.meta.dirname, '../..');

export const readManifest = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

/** Every package that is published, by name. */
export const packages = new Map(
  ['packages', 'apps']
    .flatMap((parent) => readdirSync(join(root, parent)).map((name) => join(root, parent, name)))
    .filter((folder) => existsSync(join(folder, 'package.json')))
    .map((folder) => ({ folder, manifest: readManifest(folder) }))
    .filter(({ manifest }) => !manifest.private)
    .map((each) => [each.manifest.name, each]),
);

/** A command is a bundle. It lists the packages in it as dependencies only so that their releases release it too. */
export const isBundle = ({ manifest }) => manifest.bin !== undefined;

/** These packages, and those of ours that they need when installed. */
export function withDependencies(names) {
  const all = new Set(names);
  for (const name of all) {
    const found = packages.get(name);
    if (isBundle(found)) continue;
    for (const dependency of Object.keys(found.manifest.dependencies ?? {})) {
      if (packages.has(dependency)) all.add(dependency);
    }
  }
  return [...all];
}

/**
 * Runs npm, and returns its output if `stdio` pipes it. Windows starts npm only through a shell, so `args` must be
 * plain words: give any folder as `cwd`.
 */
export const npm = (args, options = {}) =>
  execSync(['npm', ...args].join(' '), { cwd: root, stdio: 'inherit', encoding: 'utf8', ...options });

/** Gives `use` a temporary folder, in which npm has this repository's settings. */
export function withScratch(use) {
  const scratch = mkdtempSync(join(tmpdir(), 'sdk-pack-'));
  try {
    if (existsSync(join(root, '.npmrc'))) cpSync(join(root, '.npmrc'), join(scratch, '.npmrc'));
    return use(scratch);
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

export function fail(message) {
  console.error(message);
  process.exit(2);
}
