import { readLog, type KernelLog } from '@sdk/dmesg';
import type { BoardLog } from '@sdk/run';
import type { PluginOptions } from './plugin-options.js';
import { pluginsOf } from './plugins.js';

export type { KernelLog, LogVerdict } from '@sdk/dmesg';

/** Reads what a real board printed, for the `log` option of `boot`. A DtError names a file that is not text. */
export const readBoardLog = (logs: readonly BoardLog[], options: PluginOptions = {}): Promise<KernelLog> =>
  readLog(logs, pluginsOf(options));
