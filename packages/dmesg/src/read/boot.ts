// What is kept of one boot. Every list has a limit, so that memory does not grow with the log.
import type { LogTrouble } from '@sdk/core';
import type { LogLine } from '@sdk/diagnosis';

const MOST_LINES = 4000;
const MOST_MENTIONED = 5000;
const MOST_DEVICES = 10_000;

/** How far a device's last probe got. */
export interface State {
  /**
   * `retrying` is a deferral, which most boots have and get over; `pending`, one that lasted. With `started` the
   * driver has all that it asked for, and with `works` its probe has succeeded.
   */
  readonly kind: 'retrying' | 'pending' | 'failed' | 'started' | 'works';
  readonly line: LogLine;
  readonly seconds?: number;
  readonly errno?: string;
  readonly reason?: string;
  /** Set for a failure that only the driver's own complaint suggests. */
  readonly isGuess?: boolean;
}

export interface Sighting {
  readonly trouble: LogTrouble;
  readonly groups: Readonly<Record<string, string | undefined>>;
  readonly lines: LogLine[];
}

export interface Link {
  readonly gen: number;
  readonly width: number;
}

/** A device by the name that the log has for it, or an address that faulted. */
export interface Logged {
  readonly name: string;
  readonly first: LogLine;
  /** Set once a driver has spoken for it. */
  driver?: string;
  bus?: 'usb' | 'pci';
  /** Of its registers, where its name does not give them. */
  address?: number;
  /** For a PCI host that only its functions show. */
  domain?: number;
  /** For a USB device or a PCI function, the controller above it. */
  host?: Logged;
  state?: State;
  /** Its driver's last words that were not harmless, with the errno in each. */
  readonly complaints: { readonly line: LogLine; readonly errno?: string }[];
  /** By the ID of their finding. */
  readonly sightings: Map<string, Sighting>;
  link?: { readonly line: LogLine; readonly isUp: boolean; readonly width?: number };
  /** The link of the card in its slot, where that is less than the card can do. */
  limited?: { readonly line: LogLine; readonly link: Link; readonly card: Link; readonly port?: string };
}

export const isUp = (state: State | undefined): boolean => state?.kind === 'started' || state?.kind === 'works';

/** A slice of a string keeps the whole piece of the file alive, and a copy does not. */
export const kept = <Value>(value: Value): Value => structuredClone(value);

export class Boot {
  readonly devices = new Map<string, Logged>();
  /** Controllers, by `usb1` or `0004:`. */
  readonly hosts = new Map<string, Logged>();
  /** The first lines, to show. */
  readonly lines: LogLine[] = [];
  readonly owners = new Map<LogLine, Logged>();
  readonly landmarks = new Map<string, { readonly line: LogLine; readonly value: string }>();
  lineCount = 0;
  hasKernelLines = false;
  /** Set where the log says that lines were left out. */
  hasGap = false;
  /** Set where it names more devices than are kept. */
  isOverfull = false;

  constructor(
    readonly number: number,
    readonly files: readonly string[],
  ) {}

  /** Whether it runs from the kernel's banner to user space, and is no `grep`. Only then does silence mean anything. */
  get isWhole(): boolean {
    const hasAll = ['version', 'command line', 'middle', 'end'].every((name) => this.landmarks.has(name));
    return hasAll && !this.hasGap && !this.isOverfull;
  }

  get isShowing(): boolean {
    return this.lines.length < MOST_LINES;
  }

  /** Undefined once there are too many. Those that matter still fit when mere mentions do not. */
  device(name: string, line: () => LogLine, matters = true): Logged | undefined {
    let device = this.devices.get(name);
    if (device) return device;
    if (this.devices.size >= (matters ? MOST_DEVICES : MOST_MENTIONED)) {
      this.isOverfull = true;
      return undefined;
    }
    device = { name: kept(name), first: line(), complaints: [], sightings: new Map() };
    this.devices.set(device.name, device);
    return device;
  }
}
