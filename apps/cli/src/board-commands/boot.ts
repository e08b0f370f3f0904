import { boot, type BootOptions } from '@sdk/board';
import { writeFileAtomically } from '@sdk/dt/node';
import { formatBootReport, formatLog } from '@sdk/report';
import { EXIT } from '../exit.js';
import { stdout } from '../output.js';
import { refuseSecondStandardInput, refuseToOverwrite } from '../tree-commands/outputs.js';
import { loadBoardTree, bootOptionsFrom, type BoardInput } from './board-input.js';
import { RECORDERS, type RecorderName } from './recorders/index.js';
import type { Recorder } from './recorders/recorder.js';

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

/** With no recorder there are no hooks at all, since a boot makes thousands of register accesses. */
function hooksOf(recorders: readonly Recorder[]): BootOptions {
  if (recorders.length === 0) return {};
  return {
    onSimulator: (sim) => recorders.forEach((each) => each.onSimulator?.(sim)),
    beforeBoot: (board) => recorders.forEach((each) => each.beforeBoot?.(board)),
    onProbe: (...probe) => recorders.forEach((each) => each.onProbe?.(...probe)),
    onRegisterAccess: (...access) => recorders.forEach((each) => each.onRegisterAccess?.(...access)),
  };
}

export async function runBoot(file: string, flags: BootFlags): Promise<void> {
  refuseSecondStandardInput([file, ...(flags.overlay ?? [])]);
  const tree = loadBoardTree(file, flags);
  const outputs = await recordersFor(flags);
  for (const { path } of outputs) refuseToOverwrite(path, [file, flags.overlay ?? [], flags.wiring ?? []].flat());
  const hooks = hooksOf(outputs.map(({ recorder }) => recorder));
  const board = boot(tree, { ...(await bootOptionsFrom(flags)), ...hooks });
  const report = board.report();
  for (const { path, recorder } of outputs) writeFileAtomically(path, await recorder.contents(board, report));
  const { log } = board.kernel;

  if (flags.json) {
    stdout.write(`${JSON.stringify({ ...report, ...(flags.log && { log }) }, null, 2)}\n`);
  } else {
    const options = { color: stdout.wantsColor };
    if (flags.log) stdout.write(`${formatLog(log, options)}\n`);
    stdout.write(formatBootReport(report, options));
  }
  process.exitCode = report.findings.some(({ severity }) => severity === 'error') ? EXIT.findings : EXIT.clean;
}
