import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Script } from 'node:vm';
import type { Entry } from './entries.js';

const BUNDLE = join(__dirname, 'bundle.js');
/** These need a third of the code, and bytecode takes time to load whether it runs or not. */
const TREE_COMMANDS = ['compile', 'decompile', 'diff'];
const BYTECODE = join(__dirname, TREE_COMMANDS.includes(process.argv[2] ?? '') ? 'trees.bytecode' : 'boards.bytecode');

function readBytecode(): Uint8Array | undefined {
  try {
    return readFileSync(BYTECODE);
  } catch {
    return undefined;
  }
}

/**
 * Parsing our own code takes longer than booting a board, so the build leaves V8's bytecode beside the bundle.
 * Another version of Node rejects that, and compiles the bundle as usual.
 */
const script = new Script(readFileSync(BUNDLE, 'latin1'), { filename: BUNDLE, cachedData: readBytecode() });

type Bundle = (...environment: unknown[]) => { entries: Record<Entry, () => Promise<void>> };
const { entries } = (script.runInThisContext() as Bundle)(
  require,
  {
    get url() {
      return pathToFileURL(__filename).href;
    },
  },
  (url: string) => import(url),
);

export const launch = (entry: Entry): Promise<void> => entries[entry]();

/** For the build: keeps the bytecode of every function that has run so far. */
export const saveBytecode = (): void => writeFileSync(BYTECODE, script.createCachedData());
