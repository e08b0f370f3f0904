import type { Site } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { enabledWith, locate, type PinChange, type PinReport, type PinSetting, type Run } from '@sdk/run';
import type { Pad } from './chip-pads.js';
import { headerOf } from './headers.js';
import { padsOf, type BoardPads } from './model.js';
import { editsFor, obstaclesTo, type Need } from './obstacles.js';
import { isReserved, type PadSettings, type Setting } from './settings.js';
import { gpioNeed, gpioTakeover } from './uses.js';

function locationOf(at: Site): PinSetting['location'] {
  const found = locate(at);
  return found ? { file: found.file, line: found.line, column: found.column } : null;
}

function settingsOf({ function: muxed, isGpio, tristate, input, pull }: PadSettings): PinSetting[] {
  const shown = <T>(name: string, setting: Setting<T> | undefined, print: (value: T) => string = String) =>
    setting ? [{ name, value: print(setting.value), location: locationOf(setting.at) }] : [];
  const onOrOff = (value: boolean) => (value ? 'on' : 'off');
  return [
    ...shown('function', muxed),
    ...shown('starts as', isGpio, (value) => (value ? (isGpio?.at.property ?? 'gpio') : 'its function')),
    ...shown('tristate', tristate, onOrOff),
    ...shown('input', input, onOrOff),
    ...shown('pull', pull),
  ];
}

const bare = (name: string): PinReport => ({
  name,
  gpio: null,
  headerPin: null,
  functions: [],
  settings: [],
  canDrive: null,
  canRead: null,
  users: [],
  changes: [],
  notes: [],
});

function reportOf(run: Run, { settings, uses }: BoardPads, pad: Pad, controller: DtNode | undefined): PinReport {
  const own = settings.of(pad);
  const changesFor = (use: string, need: Need): PinChange[] =>
    editsFor(obstaclesTo(need, pad, own)).map(({ at, edit }) => ({
      for: use,
      edit,
      node: at.node.path,
      location: locationOf(at),
    }));
  const report = {
    ...bare(pad.name),
    gpio: pad.gpio ?? null,
    functions: pad.functions.filter((name) => !isReserved(name)),
    settings: settingsOf(own),
    users: [...new Set(uses.flatMap((use) => (use.pad === pad ? use.at.node.path : [])))],
  };

  if (controller) {
    const { setsDirection } = gpioTakeover(run, controller, pad);
    const toDrive = changesFor('drive', gpioNeed(run, settings.pads, controller, pad, true));
    const toRead = changesFor('read', gpioNeed(run, settings.pads, controller, pad, false));
    report.canDrive = toDrive.length === 0 && (setsDirection || own.tristate ? true : null);
    report.canRead = toRead.length === 0 && (setsDirection || own.input ? true : null);
    report.changes.push(...toDrive, ...toRead);
    if (setsDirection)
      report.notes.push("this kernel sets the pad's tristate and input when a GPIO is given a direction");
  } else if (pad.gpio) report.notes.push('the tree enables no GPIO controller with this line');

  const pwm = pad.functions.find((name) => /^(?:gp|pwm\d)$/.test(name));
  if (pwm) report.changes.push(...changesFor('carry its PWM', { function: pwm, drives: true }));
  for (const { need, through } of uses.filter((use) => use.pad === pad && use.need.function !== pwm)) {
    if ('signal' in through) report.changes.push(...changesFor(`carry ${through.signal}`, need));
  }
  if (report.settings.length === 0) {
    const table = run.firmware.pinTable?.file;
    report.notes.push(
      table
        ? `neither ${table} nor the tree sets this pad`
        : "the tree does not set this pad: give the bootloader's pin table with --pinmux",
    );
  }
  return report;
}

/** Every pad of the chip, and the pins of the module's 40-pin header. */
export function pins(run: Run): PinReport[] | undefined {
  const board = padsOf(run);
  if (!board) return undefined;
  const { pads } = board.settings;
  const controllers = new Map(
    enabledWith(run, 'gpio-controller').flatMap((node) =>
      [...run.chipMap.lineNamesOf(node).values()].map((line) => [line, node]),
    ),
  );
  const reports = new Map(
    pads.all.map((pad) => [pad.name, reportOf(run, board, pad, controllers.get(pad.gpio ?? ''))]),
  );

  const header = headerOf(run.tree);
  const others: PinReport[] = [];
  for (const [headerPin, name] of header?.pins ?? []) {
    const known = reports.get(pads.named(name)?.name ?? '');
    const report = known ?? bare(name);
    if (!known) others.push(report);
    report.headerPin = headerPin;
    report.notes.push(`header pins are numbered as on the Jetson ${header?.kit} developer kit`);
  }
  return [...reports.values(), ...others];
}
