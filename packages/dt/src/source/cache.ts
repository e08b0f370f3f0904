import type { SourceLocation } from '../location.js';
import { Outline } from '../preprocess/outline.js';
import { Predefined } from '../preprocess/predefined.js';
import { decodeSource } from './encoding.js';
import { Passage } from './passage.js';
import { SourceFile } from './source-file.js';
import { Words } from './words.js';

/** How `compile` reads included files. */
export interface FileLoader {
  /**
   * The contents of a file, or undefined if there is none. `path` is an include's name joined to the folder of the
   * including file or to an include path; any `..` in it is left for the loader to resolve.
   */
  read(path: string): string | Uint8Array | undefined;
  /** When a file was last changed, for `__TIMESTAMP__`. */
  modified?(path: string): Date | undefined;
  /** Is told of each `#include` and `/include/` that is followed, also where a cache spares the `read`. */
  included?(path: string, from: SourceLocation): void;
}

/**
 * Lets compilations share the reading, preprocessing and parsing of the files they include, which makes a batch of
 * related boards many times faster. It never changes a result, provided that it is told to `forget` each file that
 * changes. Its size is bounded, and it starts afresh when it meets a different loader.
 */
export class CompileCache {
  private shelf: Shelf | undefined;
  private readonly folders = new Map<string, readonly string[]>();

  /** Drops a file that has changed, appeared or gone. `path` is as the loader's `read` was given it. */
  forget(path: string): void {
    this.shelf?.forget(path);
  }

  /** @internal The include paths that `find` gives for a folder, asked for once. */
  rememberFolder(folder: string, find: (folder: string) => readonly string[]): readonly string[] {
    if (!this.folders.has(folder)) this.folders.set(folder, find(folder));
    return this.folders.get(folder)!;
  }

  /** @internal */
  shelfFor(loader: FileLoader): Shelf {
    if (this.shelf?.loader !== loader || this.shelf.weight > SHELF_WEIGHT) this.shelf = new Shelf(loader);
    return this.shelf;
  }
}

/** Related boards come together, so starting afresh now and then costs less than keeping everything. */
const SHELF_WEIGHT = 16 << 20;

/** What a cache holds. */
export class Shelf {
  readonly words = new Words();
  readonly predefined = new Predefined(this.words);
  /** Characters read or expanded so far. */
  weight = 0;
  /** Rises when a file is forgotten, so that no `#include` remembers where it led. */
  generation = 0;
  private readonly outlines = new Map<string, Outline | null>();
  private readonly rawFiles = new Map<string, Passage | null>();

  constructor(readonly loader: FileLoader) {}

  /** A file for `#include`. */
  outline(path: string): Outline | undefined {
    return this.load(this.outlines, path, (text) => new Outline(new SourceFile(path, text, true), this.words));
  }

  /** A file for `/include/`, which the preprocessor never sees. */
  raw(path: string): Passage | undefined {
    return this.load(this.rawFiles, path, (text) => Passage.of(new SourceFile(path, text, false)));
  }

  forget(path: string): void {
    if (this.outlines.delete(path)) this.generation++;
    this.rawFiles.delete(path);
  }

  private load<Entry>(entries: Map<string, Entry | null>, path: string, make: (text: string) => Entry) {
    let entry = entries.get(path);
    if (entry === undefined) {
      const contents = this.loader.read(path);
      entry = contents === undefined ? null : make(decodeSource(contents, path));
      entries.set(path, entry);
      this.weight += path.length + (contents?.length ?? 0);
    }
    return entry ?? undefined;
  }
}
