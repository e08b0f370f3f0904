import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, resolve } from 'node:path';
import { readTextFile } from '@sdk/dt/node';
import { globSync } from 'tinyglobby';
import { parseProject, type Project } from '../project.js';

/** The nearest `bringup.yaml` in a folder or above it; relative if `start` is. */
export function findProject(start: string): string | undefined {
  for (let folder = resolve(start); ; folder = dirname(folder)) {
    const file = join(folder, 'bringup.yaml');
    if (existsSync(file)) return isAbsolute(start) ? file : relative('.', file);
    if (folder === dirname(folder)) return undefined;
  }
}

/** Reads a project from its file, or from `source` in place of that. Throws a DtError if it is unusable. */
export function loadProject(file: string, source = readTextFile(file, 'project file')): Project {
  const folder = dirname(file);
  const inFolder = (path: string) => (isAbsolute(path) ? path : join(folder, path));
  return parseProject(source, file, {
    resolve: inFolder,
    match: (pattern) =>
      globSync(pattern, { cwd: resolve(folder), absolute: isAbsolute(pattern), expandDirectories: false })
        .sort()
        .map(inFolder),
  });
}
