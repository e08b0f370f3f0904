import { Builder } from './build/builder.js';
import { Draft } from './build/draft.js';
import { link } from './build/link.js';
import { PassageReader } from './build/passage-reader.js';
import { Outline } from './preprocess/outline.js';
import { Preprocessor } from './preprocess/preprocessor.js';
import { CompileCache, type FileLoader } from './source/cache.js';
import { decodeSource } from './source/encoding.js';
import { Inputs } from './source/inputs.js';
import { folderOf } from './source/paths.js';
import { SourceFile } from './source/source-file.js';
import type { DeviceTree } from './tree/device-tree.js';

/** Where source comes from, and how to compile it. */
export interface CompileOptions {
  /** The path of the source. Locations carry it, and `#include "…"` looks beside it. */
  file?: string;
  /** Folders to search for included files, like `-I`. */
  includePaths?: readonly string[];
  /** Macros, like `-D`. */
  defines?: Readonly<Record<string, string>>;
  /** Reads included files. Without one, none is found. */
  loader?: FileLoader;
  /** Records every label in `__symbols__`, like `dtc -@`. */
  symbols?: boolean;
  cache?: CompileCache;
}

const NO_FILES: FileLoader = { read: () => undefined };

/**
 * Compiles device tree source to the tree that the kernel's `cpp | dtc` gives, with source positions.
 * @throws DtError with every mistake that it could find.
 */
export function compile(source: string | Uint8Array, options: CompileOptions = {}): DeviceTree {
  const { file = '<source>', includePaths = [], defines = {}, loader = NO_FILES, cache = new CompileCache() } = options;
  const shelf = cache.shelfFor(loader);
  const inputs = new Inputs(shelf, includePaths);
  const draft = new Draft(inputs.problems);
  draft.tree.file = file;

  const builder: Builder = new Builder(draft, (name) => preprocessor.closestMacro(name));
  const reader = new PassageReader(inputs, folderOf(file), (parsed, origin) => builder.build(parsed, origin));
  const preprocessor = new Preprocessor(inputs, (passage, from) => reader.read(passage, from));
  try {
    preprocessor.run(shelf.predefined.outline(defines));
    preprocessor.run(new Outline(new SourceFile(file, decodeSource(source, file), true), shelf.words));
    reader.finish();
  } finally {
    preprocessor.release();
    shelf.weight += source.length;
  }
  builder.finish();
  link(draft, options.symbols ?? false);
  draft.tree.sources = [...inputs.files];
  return draft.tree;
}
