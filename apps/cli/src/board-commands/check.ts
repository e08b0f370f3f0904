import { formatFinding, formatGithubAnnotations, formatSarif, type CheckedBoard } from '@sdk/report';
import manifest from '../../package.json' with { type: 'json' };
import { Progress } from '../batch/progress.js';
import { runBatch } from '../batch/run-batch.js';
import { EXIT } from '../exit.js';
import { stderr, stdout } from '../output.js';
import { refuseSecondStandardInput } from '../tree-commands/outputs.js';
import { bootOptionsFrom, type BoardInput } from './board-input.js';
import { boardChecker } from './check-one.js';
import { catalogueFor, docFor } from './explain.js';

export interface CheckFlags extends BoardInput {
  readonly format: 'text' | 'json' | 'sarif' | 'github';
  readonly baseline?: string;
  readonly writeBaseline?: string;
  readonly disable?: string[];
  readonly shard?: { readonly index: number; readonly count: number };
  readonly jobs?: number;
}

/** Neighbours share their includes, so a shard is one stretch of the sorted list. */
function shardOf(files: readonly string[], shard: CheckFlags['shard']): readonly string[] {
  if (!shard) return files;
  const boundary = (index: number) => Math.floor((files.length * index) / shard.count);
  return files.toSorted().slice(boundary(shard.index - 1), boundary(shard.index));
}

function asText({ file, findings }: CheckedBoard, isOneOfMany: boolean): string {
  const shown = findings.map((finding) => `${formatFinding(finding, { color: stdout.wantsColor })}\n\n`).join('');
  return shown && isOneOfMany ? `── ${file}\n${shown}` : shown;
}

function tally(boards: readonly CheckedBoard[], accepted: number): string {
  const counted = (count: number, noun: string) => `${count} ${noun}${count === 1 ? '' : 's'}`;
  const severities = boards.flatMap(({ findings }) => findings.map(({ severity }) => severity));
  const counts = ['error', 'warning', 'note'].map((kind) =>
    counted(severities.filter((each) => each === kind).length, kind),
  );
  const unread = boards.filter(({ error }) => error !== undefined).length;
  if (accepted > 0) counts.push(`${accepted} in the baseline`);
  if (unread > 0) counts.push(`${unread} could not be read`);
  return `${counted(boards.length, 'board')}: ${counts.join(', ')}.\n`;
}

export async function runCheck(inputs: string[], flags: CheckFlags): Promise<void> {
  const { format, disable = [], include, define, overlay = [] } = flags;
  const catalogue = await catalogueFor(flags);
  for (const id of disable) docFor(id, catalogue);
  refuseSecondStandardInput([...inputs, ...overlay]);
  const options = await bootOptionsFrom(flags);
  const loadBaselines = async () => (await import('./baseline.js')).Baseline;
  const baseline = flags.baseline === undefined ? undefined : (await loadBaselines()).read(flags.baseline);
  const written =
    flags.writeBaseline === undefined ? undefined : (await loadBaselines()).forWriting(flags.writeBaseline);

  const files = shardOf([...new Set(inputs)], flags.shard);
  const progress = new Progress('checked', files.length);
  const boards: CheckedBoard[] = [];
  let accepted = 0;
  await runBatch({
    items: files,
    settings: { include, define, overlay, wiring: flags.wiring, plugin: flags.plugin },
    createHandler: (input) => boardChecker(input, options),
    worker: new URL('./check.worker.js', import.meta.url),
    // Only this thread has standard input.
    jobs: [...files, ...overlay].includes('-') ? 1 : flags.jobs,
    progress,
    onResult(result) {
      const found = { ...result, findings: result.findings.filter(({ id }) => !disable.includes(id)) };
      if (found.error === undefined) written?.accept(found);
      const board = { ...found, findings: (written ?? baseline)?.newFindings(found) ?? found.findings };
      accepted += found.findings.length - board.findings.length;
      boards.push(board);

      if (board.error !== undefined || board.findings.length > 0) progress.clear();
      if (board.error !== undefined) stderr.writeLine(`${board.error}\n`);
      if (format === 'text') stdout.write(asText(board, files.length > 1));
      if (format === 'github') stdout.write(formatGithubAnnotations(board));
    },
  });

  written?.write();
  if (format === 'json') stdout.write(`${JSON.stringify({ schemaVersion: 1, boards }, null, 2)}\n`);
  else if (format === 'sarif') stdout.write(formatSarif(boards, { version: manifest.version, catalogue }));
  else stdout.write(tally(boards, accepted));

  if (boards.some(({ error }) => error !== undefined)) process.exitCode = EXIT.unusable;
  else if (boards.some(({ findings }) => findings.some(({ severity }) => severity === 'error')))
    process.exitCode = EXIT.findings;
}
