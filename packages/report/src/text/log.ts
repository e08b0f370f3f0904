import { formatLogEntry, type LogEntry } from '@sdk/core';
import { plain, styleFor, type TextOptions } from './style.js';

/** The drivers' log, as `dmesg` shows it. */
export function formatLog(log: readonly LogEntry[], options: TextOptions = {}): string {
  const style = styleFor(options);
  const tints = { error: style.red, warning: style.yellow, info: String, debug: style.dim };
  return log.map((entry) => `${tints[entry.level](plain(formatLogEntry(entry)))}\n`).join('');
}
