import { DtError } from '@sdk/dt';
import { watchReads, writeFileAtomically } from '@sdk/dt/node';
import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { isatty } from 'node:tty';
import { Progress } from '../batch/progress.js';
import { runBatch } from '../batch/run-batch.js';
import { UsageError } from '../exit.js';
import { Outputs } from '../files/outputs.js';
import { Spool } from '../files/spool.js';
import { stderr, stdout } from '../output.js';
import { treeOptionsFrom, type TreeFlags } from '../tree-options.js';
import { compileOne, type CompileSettings } from './compile-one.js';
import { folderCompiler, makeFolder, type Target } from './compile-to-folder.js';
import { INPUT_FORMATS, type DtcFlags } from './dtc-flags.js';
import { outputStem, refuseSecondStandardInput } from './outputs.js';
import { onStandardError } from './read-tree.js';

export interface CompileFlags extends TreeFlags, DtcFlags {
  readonly output?: string;
  readonly outDir?: string;
  readonly symbols?: boolean;
  readonly keepPhandles?: boolean;
  readonly jobs?: number;
}

export async function runCompile(named: string[], flags: CompileFlags): Promise<void> {
  const output = flags.output ?? flags.out ?? '-';
  const settings = settingsFrom(flags, output);
  // As for dtc, which Makefiles put at the end of a pipe.
  if (named.length === 0 && isatty(0)) throw new UsageError("name a tree, or '-' for standard input");
  const inputs = named.length > 0 ? named : ['-'];
  const everyInput = [...inputs, ...(flags.overlay ?? [])];
  if (flags.outDir !== undefined) {
    if (everyInput.includes('-')) throw new UsageError("--out-dir cannot be used with standard input ('-'): use -o");
    return compileMany(inputs, flags.outDir, settings, flags.jobs);
  }
  if (inputs.length > 1) throw new UsageError(`${inputs.length} trees need --out-dir, since each makes its own blob`);
  refuseSecondStandardInput(everyInput);

  const outputs = new Outputs();
  const read = new Set<string>();
  const stopWatching = watchReads((path) => read.add(path));
  const { data, ending } = compileOne(inputs[0]!, settings, onStandardError);
  stopWatching();
  if (ending !== '.dts' && output === '-' && stdout.isTTY) {
    throw new UsageError('a blob is not for a terminal: name a file with -o');
  }
  const rule = flags.outDependency === undefined ? [] : [{ path: flags.outDependency, data: makeRule(output, read) }];
  outputs.write({ path: output, data }, ...rule);
}

function settingsFrom(flags: CompileFlags, output: string): CompileSettings {
  const { include = [], symbols, keepPhandles, sort, quiet, pad, space } = flags;
  if (pad && space) throw new UsageError('-p and -S cannot be used together');
  // Linux has a folder named fs, and U-Boot one named dts, so such a word may be meant either way.
  const inFormat = flags.inFormat ?? include.findLast((word) => INPUT_FORMATS.includes(word));
  const folders = include.filter((word) => !INPUT_FORMATS.includes(word) || existsSync(word));
  const load = treeOptionsFrom({ ...flags, include: [...folders, ...(flags.i ?? [])] });

  const byName = /\.dts$/i.test(output) ? 'dts' : /\.dtbo?$/i.test(output) ? 'dtb' : undefined;
  if (!flags.outFormat && /\.yaml$/i.test(output)) throw new UsageError("dtc's YAML output is not supported");
  return {
    load: { ...load, symbols, keepPhandles, folderOrder: inFormat === 'fs' },
    layout: {
      spareReservations: flags.reserve,
      padding: pad,
      minimumSize: space,
      alignment: flags.align,
      bootCpu: flags.bootCpu,
    },
    format: flags.outFormat ?? byName ?? (inFormat && flags.outDir === undefined ? 'opposite' : 'dtb'),
    sort,
    quiet,
  };
}

function makeRule(target: string, inputs: Iterable<string>): string {
  const escape = (path: string) => path.replace(/[ #]/g, '\\$&').replaceAll('$', '$$$$');
  const names = Array.from(inputs, (path) => (path === '-' ? '<stdin>' : escape(path)));
  return `${escape(target)}: ${names.join(' ')}\n`;
}

async function compileMany(inputs: string[], outDir: string, settings: CompileSettings, jobs?: number): Promise<void> {
  const targets = inputs.map((input) => ({ input, stem: outputStem(outDir, input) }));
  const outputs = new Outputs();
  refuseClashes(targets, settings);
  makeFolder(outDir);
  const spool = new Spool(outDir);
  const progress = new Progress('compiled', inputs.length);
  let failures = 0;
  await runBatch({
    items: targets,
    settings,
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
function refuseClashes(targets: readonly Target[], settings: CompileSettings): void {
  const byStem = new Map<string, string[]>();
  for (const { input, stem } of targets) {
    const rivals = byStem.get(stem) ?? [];
    if (!rivals.some((other) => resolve(other) === resolve(input))) byStem.set(stem, [...rivals, input]);
  }

  for (const [stem, rivals] of byStem) {
    const writers = new Map<string, string>();
    for (const input of rivals.length > 1 ? rivals : []) {
      try {
        const output = stem + compileOne(input, settings, () => {}).ending;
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
