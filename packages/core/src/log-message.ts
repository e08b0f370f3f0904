import type { Severity } from './finding.js';

/** What a line of a real kernel's log says has gone wrong. */
export interface LogTrouble {
  /** The ID of its finding. */
  readonly id: string;
  readonly severity: Severity;
  /** Follows the device's name. `{file}` stands for the pattern's group of that name. */
  readonly says: string;
  /** The likeliest first. */
  readonly causes: readonly string[];
  /** The next thing to try. */
  readonly next: string;
}

/** One message of Linux's own driver, in the wording of every release that is known. */
export interface LogMessage {
  /** The driver's names in the log. Any driver, if left out; null for a line that names no device. */
  readonly driver?: RegExp | null;
  /** For the text after the device's name. A group named `address` ties the line to the node that has it. */
  readonly pattern: RegExp;
  /** Counts only shortly after a line that fits this, as in a report of several lines. */
  readonly after?: RegExp;
  /**
   * `started`: the probe has all that it asked for. `link-up` and `link-down` say so too, and `link-up` may have a
   * group `width`. `harmless`: boards that work print it.
   */
  readonly means: 'started' | 'link-up' | 'link-down' | 'harmless' | LogTrouble;
}

/** Loads a module of messages, so that a boot without a log does not. The first that fits a line counts. */
export type LogMessages = () => Promise<{ readonly messages: readonly LogMessage[] }>;
