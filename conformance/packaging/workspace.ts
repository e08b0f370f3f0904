import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';

export const repository = join(import.meta.dirname, '../..');

export const libraries = readdirSync(join(repository, 'packages')).filter((name) =>
  existsSync(join(repository, 'packages', name, 'package.json')),
);

/** A user's shell has none of what npm and vitest put in ours. */
export const userEnvironment = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) =>
      !/^(INIT_CWD|npm_(package|lifecycle|config_(local_prefix|user_agent))|VITEST|NODE_(ENV|PATH|OPTIONS))/i.test(
        name,
      ),
  ),
);

// The copy builds from the same sources, so it may as well use what has been built here.
userEnvironment.TURBO_CACHE_DIR = join(repository, '.turbo/cache');

export function run(cwd: string, program: string, ...args: string[]): string {
  try {
    const output = execFileSync(program, args, {
      cwd,
      env: userEnvironment,
      encoding: 'utf8',
      stdio: 'pipe',
      maxBuffer: 1 << 26,
    });
    // Where CI is set, some tools colour their output even in a pipe.
    return stripVTControlCharacters(output);
  } catch (error) {
    throw new Error(`${program} ${args.join(' ')} failed:\n${error.stdout}${error.stderr}`, { cause: error });
  }
}

/** A repository of the files as they are now, committed or not. */
export function copyOfRepository(folder: string): string {
  for (const file of run(repository, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split(
    '\0',
  )) {
    if (file && existsSync(join(repository, file))) cpSync(join(repository, file), join(folder, file));
  }
  run(folder, 'git', 'init', '--quiet', '--initial-branch=main');
  run(folder, 'git', 'add', '--all');
  run(
    folder,
    'git',
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@example.com',
    'commit',
    '--quiet',
    '--message=copy',
  );
  return folder;
}

export const manifestOf = (root: string, name: string) =>
  JSON.parse(readFileSync(join(root, name === 'cli' ? 'apps' : 'packages', name, 'package.json'), 'utf8'));

export const tarballOf = (root: string, name: string) =>
  join(
    root,
    'tarballs',
    readdirSync(join(root, 'tarballs')).find((file) => new RegExp(`^sdk-${name}-\\d`).test(file)),
  );

export function emptyProject(folder: string, ...installs: string[]): string {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }');
  run(folder, 'npm', 'install', '--no-audit', '--no-fund', ...installs);
  return folder;
}
