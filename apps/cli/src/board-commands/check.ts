import { knownFindings } from '@sdk/board';
import {
  formatCheckFindings,
  formatCheckTally,
  formatGithubAnnotations,
  formatSarif,
  type CheckedBoard,
} from '@sdk/report';
import manifest from '../../package.json' with { type: 'json' };
import { Progress } from '../batch/progress.js';
import { runBatch } from '../batch/run-batch.js';
import { EXIT, UsageError } from '../exit.js';
import { Outputs } from '../files/outputs.js';
import { stderr, stdout } from '../output.js';
import { refuseSecondStandardInput } from '../tree-commands/outputs.js';
import { withoutKnownFindings, type AgainstFlags } from './against.js';
import { bootOptionsFrom } from './board-input.js';
import { boardChecker } from './check-one.js';
import { planCheck, type Shard } from './check-plan.js';
import { docFor } from './explain.js';
import { pluginOptionsFrom } from './plugins.js';

export interface CheckFlags extends AgainstFlags {
  readonly format: 'text' | 'json' | 'sarif' | 'github';
  readonly baseline?: string;
  readonly writeBaseline?: string;
  readonly disable?: string[];
  readonly shard?: Shard;
  readonly fixes?: boolean;
  readonly jobs?: number;
}

export async function runCheck(inputs: string[], flags: CheckFlags): Promise<void> {
  const { format, fixes, overlay = [], dmesg = [] } = flags;
  refuseSecondStandardInput([inputs, flags.against ?? [], overlay, dmesg].flat());
  const loadBaselines = async () => (await import('./baseline.js')).Baseline;
  // Before reads are watched, since updating this file is the point.
  const written =
    flags.writeBaseline === undefined ? undefined : (await loadBaselines()).forWriting(flags.writeBaseline);
  const outputs = new Outputs();
  const baseline = flags.baseline === undefined ? undefined : (await loadBaselines()).read(flags.baseline);
  const catalogue = knownFindings(await pluginOptionsFrom(flags));
  const plan = await planCheck(inputs, flags, catalogue);
  const disable = [...plan.disable, ...(flags.disable ?? [])];
  for (const id of disable) docFor(id, catalogue);

  const count = plan.groups.flatMap(({ files }) => files).length;
  if (dmesg.length > 0 && count > 1) throw new UsageError(`a log is of one board, and ${count} were given`);

  const progress = new Progress('checked', count);
  const boards: CheckedBoard[] = [];
  let accepted = 0;
  for (const { files, names, flags } of plan.groups) {
    const options = await bootOptionsFrom(flags);
    const narrow = await withoutKnownFindings(flags);
    const first = boards.length;
    await runBatch({
      items: files,
      settings: flags,
      createHandler: (input) => boardChecker(input, options),
      worker: new URL('./check.worker.js', import.meta.url),
      // Only this thread has standard input.
      jobs: [...files, ...overlay, ...dmesg].includes('-') ? 1 : flags.jobs,
      progress,
      onRead: (path) => outputs.noteRead(path),
      onResult(result) {
        const found = narrow({
          ...result,
          file: names.get(result.file) ?? result.file,
          findings: result.findings.filter(({ id }) => !disable.includes(id)),
        });
        if (found.error === undefined) written?.accept(found);
        const board = { ...found, findings: (written ?? baseline)?.newFindings(found) ?? found.findings };
        accepted += found.findings.length - board.findings.length;
        boards.push(board);

        if (board.error === undefined) return;
        progress.clear();
        stderr.writeLine(`${board.error}\n`);
      },
    });
    for (let index = first; fixes && index < boards.length; index++) {
      const board = boards[index]!;
      const file = files.find((each) => names.get(each) === board.file) ?? board.file;
      boards[index] = await (await import('./check-fixes.js')).withTriedFixes(file, board, flags, options);
    }
  }

  outputs.check(['-', flags.writeBaseline ?? []].flat());
  await written?.write();
  if (format === 'text') stdout.write(formatCheckFindings(boards, { color: stdout.wantsColor }));
  if (format === 'github') stdout.write(formatGithubAnnotations(boards));
  if (format === 'json') stdout.writeJson(`${JSON.stringify({ schemaVersion: 1, boards }, null, 2)}\n`);
  else if (format === 'sarif') stdout.writeJson(formatSarif(boards, { version: manifest.version, catalogue }));
  else stdout.write(formatCheckTally(boards, accepted));

  if (boards.some(({ error }) => error !== undefined)) process.exitCode = EXIT.unusable;
  else if (boards.some(({ findings }) => findings.some(({ severity }) => severity === 'error')))
    process.exitCode = EXIT.findings;
}
