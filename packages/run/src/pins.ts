import { closestName } from '@sdk/dt';

/** One thing that a pad is set to, and the line that sets it. */
export interface PinSetting {
  /** `function`, `tristate`. */
  name: string;
  value: string;
  /** Null in a blob. */
  location: { file: string; line: number; column: number } | null;
}

/** One edit that a pad needs for some use. */
export interface PinChange {
  /** The use: `drive`, `read`, or a signal's name. */
  for: string;
  edit: string;
  /** The path of the node to edit. */
  node: string;
  location: PinSetting['location'];
}

/** A pad of the chip, or a pin of the board's header that reaches none. */
export interface PinReport {
  /** The pad's name, or what the header has there instead: `ground`. */
  name: string;
  gpio: string | null;
  headerPin: number | null;
  /** All that it can be muxed to. */
  functions: string[];
  /** Those that are known. */
  settings: PinSetting[];
  /** As a GPIO. Null where it is not known. */
  canDrive: boolean | null;
  canRead: boolean | null;
  /** The paths of the nodes that use it. */
  users: string[];
  changes: PinChange[];
  notes: string[];
}

/** The pin that a name means, or why there is none. */
export type FoundPin = { pin: PinReport; problem?: undefined } | { pin?: undefined; problem: string };

/** PH.04, PH4, ph.4 and GPIO3_PH.04 are one line. */
const normalised = (name: string) => name.toUpperCase().replace(/^(?:GPIO3?_)?P([A-Z]+)\.?0?(\d)$/, 'P$1.$2');

/** Finds a pin by its number on the header, its GPIO, or its pad's name with or without the GPIO at its end. */
export function findPin(pins: readonly PinReport[], name: string): FoundPin {
  if (/^\d+$/.test(name)) {
    const pin = pins.find(({ headerPin }) => headerPin === Number(name));
    if (pin) return { pin };
    const last = Math.max(0, ...pins.map(({ headerPin }) => headerPin ?? 0));
    const why = last > 0 ? `the header has pins 1 to ${last}, not ${name}` : "this board's header is not known";
    return { problem: `${why}: name a GPIO or a pad` };
  }
  const wanted = normalised(name);
  const namesOf = (pin: PinReport) => [pin.name, ...(pin.gpio ? [pin.gpio, pin.name.replace(/_[^_]+$/, '')] : [])];
  const pin = pins.find((each) => namesOf(each).some((known) => normalised(known) === wanted));
  if (pin) return { pin };
  const near = closestName(name, pins.flatMap(namesOf));
  return { problem: `this chip has no pad or GPIO named '${name}'${near ? `; did you mean '${near}'?` : ''}` };
}
