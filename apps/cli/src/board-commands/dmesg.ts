import type { BoardLog, BootOptions, PluginOptions } from '@sdk/board';
import type { KernelLog } from '@sdk/board/log';
import { DtError } from '@sdk/dt';
import { readInPieces } from '@sdk/dt/node';

export interface DmesgFlags {
  readonly dmesg?: string[];
}

/** Nothing is opened until the log is read. */
export const logsFrom = ({ dmesg }: DmesgFlags): BoardLog[] | undefined =>
  dmesg?.map((path) => ({ name: path === '-' ? '<stdin>' : path, content: readInPieces(path, 'log') }));

/** The reader is loaded only for a run that has a log. */
export async function readLogs(
  logs: readonly BoardLog[],
  flags: DmesgFlags,
  options: PluginOptions,
): Promise<KernelLog> {
  const log = await (await import('@sdk/board/log')).readBoardLog(logs, options);
  if (!log.isEmpty || flags.dmesg === undefined) return log;
  const names = logs.map(({ name }) => name).join(', ');
  throw new DtError(
    `${names} has no line of a kernel log, devices_deferred, lspci or lsusb; try \`sudo dmesg > FILE\``,
  );
}

export const logOptionFrom = async (
  logs: readonly BoardLog[] | undefined,
  flags: DmesgFlags,
  options: PluginOptions,
): Promise<Pick<BootOptions, 'log'>> => (logs?.length ? { log: await readLogs(logs, flags, options) } : {});
