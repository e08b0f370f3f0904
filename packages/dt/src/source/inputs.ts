import { LIMITS } from '../limits.js';
import type { Shelf } from './cache.js';
import { joinPath } from './paths.js';
import { Problems } from './problems.js';
import { locateSite, type Site, type SourceFile } from './source-file.js';

/** The files of one compilation: finds them, and holds the whole to the limits. */
export class Inputs {
  readonly files = new Set<SourceFile>();
  readonly problems = new Problems(this.files);
  /** The same for any two compilations that search the same folders for the same files. */
  readonly searchKey: string;
  private readonly includePaths: readonly string[];
  private includes = 0;
  private characters = 0;

  constructor(
    readonly shelf: Shelf,
    includePaths: readonly string[],
  ) {
    // As in cpp, a folder that is named twice is searched once, or `#include_next` would find its own file.
    this.includePaths = includePaths.filter(
      (folder, index) => includePaths.findIndex((other) => joinPath(other, '') === joinPath(folder, '')) === index,
    );
    this.searchKey = [shelf.generation, ...includePaths].join('\0');
  }

  /**
   * The first that `open` accepts, of `name` in each of `folders` and then in each include path from `firstPath` on.
   * `open` is also told the index of the include path that would come next.
   */
  find<Found>(
    name: string,
    folders: readonly string[],
    open: (path: string, nextPath: number) => Found | undefined,
    firstPath = 0,
  ): Found | undefined {
    for (const [index, folder] of [...folders, ...this.includePaths.slice(firstPath)].entries()) {
      const found = open(joinPath(folder, name), firstPath + Math.max(0, index + 1 - folders.length));
      if (found !== undefined) return found;
    }
    return undefined;
  }

  notFound(name: string, folders: readonly string[], site: Site, firstPath = 0): never {
    const searched = [...new Set([...folders, ...this.includePaths.slice(firstPath)].map((folder) => folder || '.'))];
    const none = firstPath > 0 ? "no include folder comes after this file's" : 'no include folder was given';
    const where = searched.length > 0 ? `looked in ${searched.join(', ')}` : none;
    const hint = /^(dt-bindings|linux)\//.test(name)
      ? `this header comes with the Linux source: pass -I <linux>/include (${where})`
      : `pass -I with the folder that holds it (${where})`;
    return this.problems.stop(`cannot find the included file '${name}'`, locateSite(site), hint);
  }

  enter(file: SourceFile, from: Site | undefined): void {
    this.files.add(file);
    if (!from) return;
    this.shelf.loader.included?.(file.name, locateSite(from));
    let depth = 0;
    for (let site: Site | undefined = from; site; site = site.from) depth++;
    if (depth > LIMITS.includeDepth) {
      const hint = `does ${file.name} include itself, directly or through another file?`;
      this.problems.stop(`includes nest deeper than the limit of ${LIMITS.includeDepth}`, locateSite(from), hint);
    }
    if (++this.includes > LIMITS.includes) {
      this.problems.stop(`more files are included than the limit of ${LIMITS.includes}`, locateSite(from));
    }
  }

  /** Counts text that is about to be read. */
  charge(characters: number, file: SourceFile, offset: number, from: Site | undefined): void {
    if ((this.characters += characters) <= LIMITS.sourceBytes) return;
    const message = `with its includes and macros, the source passes the limit of ${LIMITS.sourceBytes >> 20} MiB`;
    this.problems.stop(message, locateSite({ file, offset, length: 1, from }));
  }
}
