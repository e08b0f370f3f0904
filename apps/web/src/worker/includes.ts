import type { FileLoader } from '@sdk/dt';
import { diskLoader } from '@sdk/dt/node';
import { basename } from 'pathe';

/** There is no `-I` to give, so the top is searched, and each dropped folder that is laid out for includes. */
export function includePathsOf(paths: readonly string[]): string[] {
  const folders = paths.flatMap((path) => /^.*(?=\/dt-bindings\/)|^(?:.*\/)?include(?=\/)/.exec(path) ?? []);
  return [...new Set(['.', ...folders])];
}

/**
 * Files that are picked one by one lose their folders, so such a file answers to any path that ends in its name.
 * `taken` gets each path that was answered in this way, with the file.
 */
export function looseLoader(includes: readonly string[], taken: Map<string, string>): FileLoader {
  return {
    read(path) {
      const exact = diskLoader.read(path);
      if (exact !== undefined) return exact;
      const name = basename(path);
      const namesakes = includes.filter((include) => basename(include) === name);
      if (namesakes.length !== 1 || namesakes[0] !== name) return undefined;
      taken.set(path, name);
      return diskLoader.read(name);
    },
  };
}
