import type { LogMessage } from '@sdk/core';
import { kept, type Boot, type Logged } from './boot.js';
import { setState } from './probes.js';
import type { Message } from './reader.js';

const MOST_DRIVERS = 1000;
const MOST_QUOTED = 3;
/** How many lines a report of several may have. */
const LONGEST_REPORT = 40;

/** Looks lines up in the drivers' own messages. */
export class Meanings {
  private readonly byDriver = new Map<string, readonly LogMessage[]>();
  private readonly bare: readonly LogMessage[];
  /** The last line that named no device and began a report. */
  private opening?: { readonly boot: Boot; readonly at: number; readonly text: string; readonly device: Logged };

  constructor(private readonly all: readonly LogMessage[]) {
    this.bare = all.filter(({ driver }) => driver === null);
  }

  find(name: string, text: string): LogMessage | undefined {
    let messages = this.byDriver.get(name);
    if (!messages) {
      messages = this.all.filter(({ driver }) => driver === undefined || driver?.test(name));
      if (this.byDriver.size < MOST_DRIVERS) this.byDriver.set(kept(name), messages);
    }
    return messages.find(({ pattern }) => pattern.test(text));
  }

  /** For a line that names no device. The address in a later line of a report takes the first line over. */
  takeBare(boot: Boot, message: Message): Logged | undefined {
    const { text, line } = message;
    const isOpen = this.opening?.boot === boot && boot.lineCount - this.opening.at <= LONGEST_REPORT;
    const opening = isOpen ? this.opening : undefined;
    const meaning = this.bare.find(
      ({ pattern, after }) => (!after || (opening && after.test(opening.text))) && pattern.test(text),
    );
    if (typeof meaning?.means !== 'object') return undefined;

    const digits = meaning.pattern.exec(text)?.groups?.['address'];
    const address = digits === undefined ? undefined : Number.parseInt(digits, 16);
    const device = boot.device(address === undefined ? 'the board' : `0x${address.toString(16)}`, line);
    if (!device) return undefined;
    device.address = address;
    this.apply(device, meaning, message);
    if (!meaning.after) this.opening = { boot, at: boot.lineCount, text, device };
    else if (opening) {
      const first = opening.device.sightings.get(meaning.means.id)?.lines.at(-1);
      const lines = device.sightings.get(meaning.means.id)?.lines;
      if (first && lines?.length === 1) lines.unshift(first);
      opening.device.sightings.delete(meaning.means.id);
      delete this.opening;
    }
    return device;
  }

  apply(device: Logged, { pattern, means }: LogMessage, message: Message): void {
    if (means === 'harmless') return;
    const groups = pattern.exec(message.text)?.groups ?? {};
    if (typeof means === 'string') {
      setState(device, 'started', message);
      if (means === 'started') return;
      device.bus = 'pci';
      // Where a controller has several ports, one that is up says more than one that is empty.
      if (means === 'link-down' && device.link?.isUp) return;
      const width = groups['width'] === undefined ? undefined : Number(groups['width']);
      device.link = { line: message.line(), isUp: means === 'link-up', width };
      return;
    }
    const known = device.sightings.get(means.id);
    const isGraver = means.severity === 'error' && known?.trouble.severity !== 'error';
    if (known && !isGraver && known.lines.length >= MOST_QUOTED) return;
    const lines = [...(known?.lines ?? []).slice(0, MOST_QUOTED - 1), message.line()];
    const sighting = known && !isGraver ? known : { trouble: means, groups: kept({ ...groups }) };
    device.sightings.set(means.id, { ...sighting, lines });
  }
}
