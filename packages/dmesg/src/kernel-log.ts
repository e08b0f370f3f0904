import type { LogMessage } from '@sdk/core';
import type { Diagnosis, DmesgReport, FindingReport } from '@sdk/diagnosis';
import type { BoardLog, Plugin, Run } from '@sdk/run';
import { judgeAlone, judgeAgainst } from './judge/judge.js';
import { messages as subsystemMessages } from './messages.js';
import { Reader } from './read/reader.js';

/** What a log shows by itself. */
export interface LogVerdict {
  findings: FindingReport[];
  dmesg: DmesgReport;
}

/** The last boot in a real board's log. It holds no more than a few megabytes, however long the log was. */
export interface KernelLog {
  /** Set if no line was one of a kernel, of `devices_deferred`, of `lspci` or of `lsusb`. */
  readonly isEmpty: boolean;
  /** What can be said with no tree. */
  explain(): LogVerdict;
  /** A prediction, with each finding confirmed or withdrawn where the log shows that, and with the log's own. */
  judge(run: Run, predicted: Diagnosis): Diagnosis;
}

async function messagesOf(plugins: readonly Plugin[]): Promise<LogMessage[]> {
  const owners = plugins.flatMap((plugin) => [
    plugin,
    ...(plugin.drivers ?? []),
    ...(plugin.chips ?? []).flatMap(({ subsystems }) => subsystems.flatMap(({ drivers }) => drivers)),
  ]);
  const modules = await Promise.all(owners.flatMap(({ logMessages }) => logMessages?.() ?? []));
  return [...new Set(modules.flatMap(({ messages }) => messages)), ...subsystemMessages];
}

/**
 * Reads a board's logs in one pass, the kernel's first, with what the plug-ins' drivers know of their own messages.
 * @throws DtError for a file that is not text.
 */
export async function readLog(logs: readonly BoardLog[], plugins: readonly Plugin[] = []): Promise<KernelLog> {
  const reader = new Reader(await messagesOf(plugins));
  for (const log of logs) reader.read(log);
  const { boot } = reader;
  return {
    isEmpty: !reader.hasUnderstood,
    explain: () => judgeAlone(boot),
    judge: (run, predicted) => judgeAgainst(boot, run, predicted),
  };
}
