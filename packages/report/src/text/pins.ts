import type { PinReport, PinSetting } from '@sdk/board';
import { fewOf, nameIn, plain, table } from './style.js';

const MOST_USERS = 2;

const answer = (known: boolean | null) => (known === null ? 'unknown' : known ? 'yes' : 'no');
const placeOf = (location: PinSetting['location']) => (location ? `${location.file}:${location.line}` : '');
const text = (lines: readonly string[]) => lines.map((line) => `${plain(line)}\n`).join('');

/** One row for each pin: the header's in their order, and then the other pads that are set or used. */
export function formatPins(pins: readonly PinReport[]): string {
  const shown = pins.filter(
    ({ headerPin, settings, users }) => headerPin !== null || settings.length + users.length > 0,
  );
  const rows = shown
    .toSorted((one, other) => (one.headerPin ?? pins.length) - (other.headerPin ?? pins.length))
    .map(({ headerPin, name, gpio, settings, canDrive, canRead, users }) => [
      String(headerPin ?? ''),
      name,
      gpio ?? '',
      settings.find((setting) => setting.name === 'function')?.value ?? '',
      gpio ? answer(canDrive) : '',
      gpio ? answer(canRead) : '',
      fewOf(users.map(nameIn), MOST_USERS),
    ]);
  const rest = pins.length - shown.length;
  return text([
    ...table([['pin', 'pad', 'GPIO', 'function', 'drives', 'reads', 'used by'], ...rows]),
    ...(rest > 0 ? ['', `Nothing that was given sets or uses the other pads (${rest}).`] : []),
  ]);
}

/** What one pin is set to, what it can do, and the lines to change for what it cannot. */
export function formatPin(pin: PinReport): string {
  const { headerPin, name, gpio, functions, settings, users, changes, notes } = pin;
  const facts = [
    ...settings.map((setting) => [setting.name, setting.value, placeOf(setting.location)]),
    ...(gpio
      ? [
          ['can drive', answer(pin.canDrive)],
          ['can read', answer(pin.canRead)],
        ]
      : []),
  ];
  const lists = [
    ...(functions.length > 0 ? [`its functions: ${functions.join(', ')}`] : []),
    ...(users.length > 0 ? [`used by ${users.join(', ')}`] : []),
  ];
  const edits = [...new Set(changes.map((change) => change.for))].flatMap((use) => [
    '',
    `To ${use}:`,
    ...changes
      .filter((change) => change.for === use)
      .map(({ edit, node, location }) => `  ${placeOf(location) || node}: ${edit}`),
  ]);
  return text([
    `${headerPin === null ? '' : `pin ${headerPin}: `}${name}${gpio ? ` (${gpio})` : ''}`,
    ...[...table(facts), ...lists].map((line) => `  ${line}`),
    ...edits,
    ...(notes.length > 0 ? ['', ...notes.map((note) => `note: ${note}`)] : []),
  ]);
}
