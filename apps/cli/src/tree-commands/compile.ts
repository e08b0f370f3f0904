import { DtError } from '@sdk/dt';
import { loadTree, writeFileAtomically } from '@sdk/dt/node';
import { dirname, resolve } from 'node:path';
import { Progress } from '../batch/progress.js';
import { runBatch } from '../batch/run-batch.js';
import { UsageError } from '../exit.js';
import { Outputs } from '../files/outputs.js';
import { Spool } from '../files/spool.js';
import { stderr, stdout } from '../output.js';
import { treeOptionsFrom, type TreeFlags } from '../tree-options.js';
import {
  endingFor,
  folderCompiler,
  makeFolder,
  warningsOf,
  type FolderSettings,
  type Target,
} from './compile-to-folder.js';
import { outputStem, refuseSecondStandardInput } from './outputs.js';

export interface CompileFlags extends TreeFlags {
  readonly output?: string;
  readonly outDir?: string;
  readonly symbols?: boolean;
  readonly keepPhandles?: boolean;
  readonly jobs?: number;
}

export async function runCompile(inputs: string[], flags: CompileFlags): Promise<void> {
  const options = { ...treeOptionsFrom(flags), symbols: flags.symbols, keepPhandles: flags.keepPhandles };
  const everyInput = [...inputs, ...options.overlays];
  if (flags.outDir !== undefined) {
    if (everyInput.includes('-')) throw new UsageError("--out-dir cannot be used with standard input ('-'): use -o");
    return compileMany(inputs, flags.outDir, options, flags.jobs);
  }

  const { output = '-' } = flags;
  if (inputs.length > 1) throw new UsageError(`${inputs.length} trees need --out-dir, since each makes its own blob`);
  if (output === '-' && stdout.isTTY) throw new UsageError('a blob is not for a terminal: name a file with -o');
  refuseSecondStandardInput(everyInput);

  const outputs = new Outputs();
  const tree = loadTree(inputs[0]!, options);
  for (const warning of warningsOf(tree)) stderr.writeLine(warning);
  outputs.write({ path: output, data: tree.toBlob() });
}

async function compileMany(inputs: string[], outDir: string, options: FolderSettings, jobs?: number): Promise<void> {
  const targets = inputs.map((input) => ({ input, stem: outputStem(outDir, input) }));
  const outputs = new Outputs();
  refuseClashes(targets, options);
  makeFolder(outDir);
  const spool = new Spool(outDir);
  const progress = new Progress('compiled', inputs.length);
  let failures = 0;
  await runBatch({
    items: targets,
    settings: options,
    createHandler: folderCompiler,
    worker: new URL('./compile.worker.js', import.meta.url),
    jobs,
    progress,
    onRead: (path) => outputs.noteRead(path),
    onResult({ blob, messages }) {
      if (blob) spool.put(blob.path, blob.data);
      else failures++;
      if (messages.length === 0) return;
      progress.clear();
      stderr.writeLine(`${messages.join('\n\n')}\n`);
    },
  });
  outputs.check(spool.paths);
  failures += writeAll(spool);
  if (failures > 0) throw new UsageError(`${failures} of ${inputs.length} trees did not compile`);
}

/** Returns how many could not be written. One of them does not stop the rest. */
function writeAll(spool: Spool): number {
  let failures = 0;
  for (const path of spool.paths) {
    try {
      makeFolder(dirname(path));
      writeFileAtomically(path, spool.get(path));
    } catch (error) {
      if (!(error instanceof DtError || error instanceof UsageError)) throw error;
      stderr.writeLine(`${error.message}\n`);
      failures++;
    }
  }
  spool.close();
  return failures;
}

/** Two inputs with one stem, such as a.dts and a.dtso, are fine if their blobs end differently. */
function refuseClashes(targets: readonly Target[], options: FolderSettings): void {
  const byStem = new Map<string, string[]>();
  for (const { input, stem } of targets) {
    const rivals = byStem.get(stem) ?? [];
    if (!rivals.some((other) => resolve(other) === resolve(input))) byStem.set(stem, [...rivals, input]);
  }

  for (const [stem, rivals] of byStem) {
    const writers = new Map<string, string>();
    for (const input of rivals.length > 1 ? rivals : []) {
      try {
        const output = stem + endingFor(input, loadTree(input, options));
        const other = writers.get(output);
        if (other) throw new UsageError(`${other} and ${input} would both be written to ${output}`);
        writers.set(output, input);
      } catch (error) {
        // It writes nothing, and is reported in its turn.
        if (!(error instanceof DtError)) throw error;
      }
    }
  }
}
