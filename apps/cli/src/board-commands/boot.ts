import type { BootOptions, BootReport } from '@sdk/board';
import { boot } from '@sdk/board/lazy';
import { formatBootReport, formatLog, printable } from '@sdk/report/text';
import { EXIT, UsageError } from '../exit.js';
import { isStandardOutput, Outputs } from '../files/outputs.js';
import { stderr, stdout } from '../output.js';
import { refuseSecondStandardInput } from '../tree-commands/outputs.js';
import { withoutKnownFindings, type AgainstFlags } from './against.js';
import { loadBoard, bootOptionsFrom } from './board-input.js';
import { logOptionFrom } from './dmesg.js';
import { triedOn } from './fix-project.js';
import type { KernelFlags } from './kernel.js';
import { RECORDERS, type RecorderName } from './recorders/index.js';
import type { Recorder } from './recorders/recorder.js';

export interface BootFlags extends AgainstFlags, KernelFlags, Partial<Record<RecorderName, string>> {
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

function refuseStrayKernelFlags({ kernel, initrd, append, shell, timeLimit }: BootFlags): void {
  const given = Object.entries({ initrd, append, shell, 'time-limit': timeLimit });
  const [stray] = given.find(([, value]) => value !== undefined) ?? [];
  if (stray && kernel === undefined) throw new UsageError(`--${stray} goes with --kernel`);
}

export async function runBoot(file: string, flags: BootFlags): Promise<void> {
  refuseSecondStandardInput([file, flags.against ?? [], flags.overlay ?? [], flags.dmesg ?? []].flat());
  refuseStrayKernelFlags(flags);
  const recordings = await recordersFor(flags);
  const isOutputTaken = recordings.some(({ path }) => isStandardOutput(path));
  if (isOutputTaken && flags.json)
    throw new UsageError('two outputs would be written to standard output, once by --json');
  if (flags.shell && (isOutputTaken || flags.json || file === '-'))
    throw new UsageError('--shell needs standard input and output for itself');
  if (stdout.isTTY && flags.pcap !== undefined && isStandardOutput(flags.pcap))
    throw new UsageError('a capture is not for a terminal: name a file with --pcap');

  const outputs = new Outputs();
  const { tree, firmware, logs } = await loadBoard(file, flags);
  const hooks = hooksOf(recordings.map(({ recorder }) => recorder));
  const bootOptions = await bootOptionsFrom(flags);
  const board = await boot(tree, {
    ...bootOptions,
    firmware,
    ...hooks,
    ...(await logOptionFrom(logs, flags, bootOptions)),
  });
  const diagnosis = board.diagnose();
  const shown = (await withoutKnownFindings(flags))(diagnosis.report);
  const { kernel } = flags;
  for (const input of [kernel ?? [], flags.initrd ?? []].flat()) outputs.noteRead(input);
  const withLinux =
    kernel === undefined
      ? (report: BootReport) => report
      : await (await import('./kernel.js')).runKernel(tree, { ...bootOptions, firmware }, { ...flags, kernel });
  const report = withLinux(await triedOn(file, flags, bootOptions, { ...diagnosis, report: shown }));
  const whole = shown.findings.length < diagnosis.report.findings.length ? withLinux(diagnosis.report) : report;
  const files = recordings.map(async ({ path, recorder }) => ({ path, data: await recorder.contents(board, whole) }));
  outputs.write(...(await Promise.all(files)));
  const { log } = board.kernel;

  if (flags.json) {
    stdout.write(`${JSON.stringify({ ...report, ...(flags.log && { log }) }, null, 2)}\n`);
  } else {
    const stream = isOutputTaken ? stderr : stdout;
    const options = { color: stream.wantsColor };
    if (flags.log) stream.write(`${formatLog(log, options)}\n`);
    if (flags.log && report.linux) stream.write(`Linux's log:\n${report.linux.log.map(printable).join('\n')}\n\n`);
    stream.write(formatBootReport(report, options));
  }
  const { findings, linux } = report;
  const isLinuxDown = linux !== undefined && (linux.end !== 'done' || linux.disagreements.length > 0);
  process.exitCode = isLinuxDown || findings.some(({ severity }) => severity === 'error') ? EXIT.findings : EXIT.clean;
}
