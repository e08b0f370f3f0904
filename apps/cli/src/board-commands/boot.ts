import { boot } from '@sdk/board';
import { writeFileAtomically } from '@sdk/dt/node';
import { formatBootReport, formatLog } from '@sdk/report';
import { EXIT } from '../exit.js';
import { wantsColor } from '../terminal.js';
import { refuseSecondStandardInput, refuseToOverwrite } from '../tree-commands/outputs.js';
import { loadBoardTree, bootOptionsFrom, type BoardInput } from './board-input.js';
import { RECORDERS, type RecorderName } from './recorders/index.js';

export interface BootFlags extends BoardInput, Partial<Record<RecorderName, string>> {
  readonly json?: boolean;
  readonly log?: boolean;
}

async function recordersFor(flags: BootFlags) {
  const wanted = Object.entries(RECORDERS).flatMap(([name, { load }]) => {
    const path = flags[name as RecorderName];
    return path === undefined ? [] : { path, load };
  });
  return Promise.all(wanted.map(async ({ path, load }) => ({ path, recorder: (await load()).createRecorder() })));
}

export async function runBoot(file: string, flags: BootFlags): Promise<void> {
  refuseSecondStandardInput([file, ...(flags.overlay ?? [])]);
  const tree = loadBoardTree(file, flags);
  const outputs = await recordersFor(flags);
  for (const { path } of outputs) refuseToOverwrite(path, [file, ...(flags.overlay ?? [])]);
  const board = boot(tree, {
    ...(await bootOptionsFrom(flags)),
    onSimulator: (sim) => outputs.forEach(({ recorder }) => recorder.onSimulator?.(sim)),
    beforeBoot: (built) => outputs.forEach(({ recorder }) => recorder.beforeBoot?.(built)),
    onProbe: (...probe) => outputs.forEach(({ recorder }) => recorder.onProbe?.(...probe)),
    onRegisterAccess: (...access) => outputs.forEach(({ recorder }) => recorder.onRegisterAccess?.(...access)),
  });
  const report = board.report();
  for (const { path, recorder } of outputs) writeFileAtomically(path, await recorder.contents(board, report));
  const { log } = board.kernel;

  if (flags.json) {
    process.stdout.write(`${JSON.stringify({ ...report, ...(flags.log && { log }) }, null, 2)}\n`);
  } else {
    const options = { color: wantsColor() };
    if (flags.log) process.stdout.write(`${formatLog(log, options)}\n`);
    process.stdout.write(formatBootReport(report, options));
  }
  process.exitCode = report.findings.some(({ severity }) => severity === 'error') ? EXIT.findings : EXIT.clean;
}
