import { dirname, isAbsolute, relative, resolve, sep } from 'node:path';
import { boot } from '@sdk/board';
import { compile } from '@sdk/dt';
import { diskLoader } from '@sdk/dt/node';
import { fixAll, formatPatch, type FixedBoard } from '@sdk/fix';
import { formatFinding } from '@sdk/report';
import { EXIT, UsageError } from '../exit.js';
import { Outputs } from '../files/outputs.js';
import { replaceFiles, type Replacement } from '../files/replace.js';
import { stderr, stdout } from '../output.js';
import { bootOptionsFrom, loadBoard, type BoardInput } from './board-input.js';
import { blobOf, diskProject, streamAmong } from './fix-project.js';

export interface FixFlags extends BoardInput {
  readonly write?: boolean;
}

function isUnder(folder: string, file: string): boolean {
  const path = relative(folder, file);
  return !isAbsolute(path) && path.split(sep)[0] !== '..';
}

/** `git apply` takes no path that leaves the folder in which it is run. */
function folderFor(files: readonly string[]): string {
  const holdsAll = (folder: string) => files.every((file) => isUnder(folder, file));
  let folder = holdsAll('.') ? '.' : dirname(resolve(files[0]!));
  while (!holdsAll(folder) && dirname(folder) !== folder) folder = dirname(folder);
  return folder;
}

function printPatch(files: readonly Replacement[]): void {
  const folder = folderFor(files.map(({ file }) => file));
  for (const { file, before, after } of files) {
    stdout.writeQuoted(formatPatch(relative(folder, file).replaceAll(sep, '/'), before, after));
  }
  if (folder !== '.') stderr.writeLine(`note: apply the patch in ${folder}`);
}

function summarise({ applied, report }: FixedBoard): void {
  const left = report.findings.filter(({ severity }) => severity !== 'note');
  for (const finding of left) stderr.write(`${formatFinding(finding, { color: stderr.wantsColor })}\n\n`);
  for (const { finding, title } of applied) stderr.writeLine(`fix for ${finding.severity}[${finding.id}]: ${title}`);
  const count = (number: number, one: string, many: string) => `${number} ${number === 1 ? one : many}`;
  const fixes = count(applied.length, 'fix', 'fixes');
  stderr.writeLine(`${fixes}; ${count(left.length, 'error or warning is', 'errors or warnings are')} left.`);
}

export async function runFix(file: string, flags: FixFlags): Promise<void> {
  const stream = streamAmong(file, flags);
  if (stream !== undefined) {
    const name = stream === '-' ? 'standard input' : stream;
    throw new UsageError(`cannot try fixes on ${name}, which can be read only once: save it to a file`);
  }
  const outputs = new Outputs();
  const { tree, firmware } = await loadBoard(file, flags);
  const options = await bootOptionsFrom(flags);
  const project = diskProject(file, flags, options, tree);
  const fixed = await fixAll(project, boot(tree, { ...options, firmware }).diagnose());
  outputs.check(['-']);

  const isNew = (path: string) => project.isNewOverlay && path === project.file;
  const files: Replacement[] = fixed.files.map((each) => (isNew(each.file) ? { ...each, before: undefined } : each));
  const overlay = files.find((each) => isNew(each.file));
  if (flags.write && overlay) {
    const after = compile(overlay.after, { file: overlay.file, loader: diskLoader }).toBlob();
    files.push({ file: blobOf(overlay.file), before: undefined, after });
  }
  if (flags.write) replaceFiles(files);
  else if (files.length > 0) printPatch(files);

  summarise(fixed);
  if (flags.write) for (const each of files) stderr.writeLine(`wrote ${each.file}`);
  if (overlay) stderr.writeLine(`note: ${file} is not source, so the fixes are an overlay, to apply after any others`);
  process.exitCode = fixed.report.findings.some(({ severity }) => severity === 'error') ? EXIT.findings : EXIT.clean;
}
