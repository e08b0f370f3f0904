/** The severity of a line in the kernel log. */
export type LogLevel = 'error' | 'warning' | 'info' | 'debug';

/** One line of the kernel log. */
export interface LogEntry {
  readonly timeNs: number;
  readonly level: LogLevel;
  /** The driver and the device, as Linux prefixes them: `xhci-hcd 3610000.usb`. */
  readonly source: string;
  readonly message: string;
}

/** A line as `dmesg` prints it. */
export function formatLogEntry({ timeNs, source, message }: LogEntry): string {
  return `[${(timeNs / 1e9).toFixed(6).padStart(12)}] ${source}: ${message}`;
}
