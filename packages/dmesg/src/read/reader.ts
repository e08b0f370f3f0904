import type { LogMessage } from '@sdk/core';
import type { LogLine } from '@sdk/diagnosis';
import type { BoardLog } from '@sdk/run';
import { Boot, kept, type Logged } from './boot.js';
import { followBuses } from './buses.js';
import { eachLine } from './lines.js';
import { Listings } from './listings.js';
import { Meanings } from './meanings.js';
import { entriesOf, type Entry } from './prefixes.js';
import { followProbe, rewordProbe } from './probes.js';

const LANDMARKS = Object.entries({
  start: /Booting Linux on physical CPU/,
  version: /Linux version (\S+)/,
  model: /(?:OF: fdt: ?)?Machine model: (.*)/,
  'command line': /Kernel command line: ?(.*)/,
  // No search for a device finds this one.
  middle: /pid_max: default/,
  end: /Freeing unused kernel|Waiting for root device|VFS: Cannot open root device/,
}).map(([name, { source }]) => ({ name, pattern: new RegExp(`^(?:${source})`) }));
const ANY_LANDMARK = new RegExp(LANDMARKS.map(({ pattern }) => pattern.source).join('|'));
const JOURNAL_BOOT = /^-- (?:Reboot|Boot [\da-f]+) --$/;
const GAP = /^[[(<]?(?:\.{3,}|…|-*snip-*)[\])>]?$|^--$|printk messages dropped|Missed \d+ kernel messages/i;
const DEVICE_LINE = /^([A-Za-z][\w.,-]{0,63}) ([\w@][\w@.,:+-]{0,199}): +(.*)/;

/** One message, as the parts of the reader get it. */
export interface Message {
  readonly text: string;
  readonly seconds: number | undefined;
  /** Makes the line to keep. Most are not kept. */
  readonly line: () => LogLine;
}

/** Follows a log line by line, and starts afresh at each boot. */
export class Reader {
  private readonly files: string[] = [];
  private readonly meanings: Meanings;
  boot = new Boot(1, this.files);
  hasUnderstood = false;

  constructor(messages: readonly LogMessage[]) {
    this.meanings = new Meanings(messages);
  }

  read(log: BoardLog): void {
    this.files.push(log.name);
    const listings = new Listings(log.name);
    eachLine(log, (raw, number) => {
      for (const entry of entriesOf(raw)) if (entry.text !== '') this.take(entry, log.name, number, listings);
    });
    if (!listings.isDeferredFile) return;
    // That file lists every device which still waits.
    for (const device of this.boot.devices.values()) if (device.state?.kind === 'retrying') delete device.state;
  }

  private take(entry: Entry, file: string, number: number, listings: Listings): void {
    const { text, seconds, shown, isStamped } = entry;
    const landmark = ANY_LANDMARK.test(text) ? LANDMARKS.find(({ pattern }) => pattern.test(text)) : undefined;
    if (this.startsAnother(landmark?.name, text)) this.boot = new Boot(this.boot.number + 1, this.files);

    const { boot } = this;
    let made: LogLine | undefined;
    const line = () => (made ??= { file, line: number, text: kept(shown.trimEnd()) });
    const message = { text, seconds, line };
    const { isShowing } = boot;
    boot.lineCount++;
    if (isShowing) boot.lines.push(line());

    let device: Logged | undefined;
    if (landmark) {
      const value = kept(landmark.pattern.exec(text)?.[1] ?? '');
      if (!boot.landmarks.has(landmark.name)) boot.landmarks.set(landmark.name, { line: line(), value });
    } else if (isStamped || !listings.take(boot, message, shown)) {
      device = this.deviceLine(message);
      if (!device && boot.hasKernelLines && !boot.landmarks.has('end') && GAP.test(text)) boot.hasGap = true;
    } else this.hasUnderstood = true;

    if (device && isShowing) boot.owners.set(line(), device);
    if (isStamped || landmark || device?.state || device?.sightings.size) boot.hasKernelLines = true;
    // Prose has the shape of a device's line too, but seldom with such a name.
    if (boot.hasKernelLines || (device && /\d/.test(device.name))) this.hasUnderstood = true;
  }

  private startsAnother(landmark: string | undefined, text: string): boolean {
    const { landmarks, hasKernelLines } = this.boot;
    if (landmark === 'version') return hasKernelLines && !landmarks.has('start');
    return hasKernelLines && (landmark === 'start' || JOURNAL_BOOT.test(text));
  }

  private deviceLine(whole: Message): Logged | undefined {
    const { boot, meanings } = this;
    const [, driver, name, text] = DEVICE_LINE.exec(rewordProbe(whole.text)) ?? [];
    if (driver === undefined || name === undefined || text === undefined) return meanings.takeBare(boot, whole);
    const message = { ...whole, text };
    const meaning = meanings.find(driver, text);
    const device = followBuses(boot, driver, name, message, meaning !== undefined);
    if (!device) return undefined;
    followProbe(device, driver, message, meaning?.means === 'harmless');
    if (meaning) meanings.apply(device, meaning, message);
    return device;
  }
}
