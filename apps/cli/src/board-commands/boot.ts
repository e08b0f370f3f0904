import { boot } from '@sdk/board';
import { loadTree } from '@sdk/dt/node';
import { formatBootReport, formatLog } from '@sdk/report';
import { EXIT } from '../exit.js';
import { wantsColor } from '../terminal.js';
import { treeOptionsFrom, type TreeFlags } from '../tree-options.js';

export interface BootFlags extends TreeFlags {
  readonly json?: boolean;
  readonly log?: boolean;
}

export function runBoot(file: string, flags: BootFlags): void {
  const board = boot(loadTree(file, treeOptionsFrom(flags)));
  const report = board.report();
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
