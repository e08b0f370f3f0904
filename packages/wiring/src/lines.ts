// Compares the GPIO lines of a slot, port or hub with those that the tree gives it.
import { referenceTo, treeEdit, type Finding } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { describeHubReset, separateHubsOf, type Declared, type DeclaredLine, type Run, type WiredPin } from '@sdk/run';
import { describePin, flagFor, isSamePad, levelOf, specifierCells, specifierText } from './gpio-lines.js';
import { notEnabled } from './parts.js';
import type { WiredLines, Wiring } from './resolve.js';

const SIGNALS = {
  perst: { noun: 'PERST#', effect: 'the card is never released from reset', instead: 'give the root port reset-gpios' },
  'hub-reset': {
    noun: 'the reset',
    effect: 'the chip is never released from reset',
    instead: 'describe the hub as a child of its controller, with reset-gpios',
  },
  'id-detect': {
    noun: 'the ID pin',
    effect: 'the role does not follow the cable',
    instead: 'describe a gpio-usb-b-connector, with id-gpios',
  },
  'vbus-detect': {
    noun: 'VBUS sensing',
    effect: 'the port does not see a host',
    instead: 'describe a gpio-usb-b-connector, with vbus-gpios',
  },
  vbus: { noun: 'the VBUS switch', effect: 'it stays off', instead: 'describe a regulator-fixed, with gpio' },
};

/** Whose lines they are. */
export interface LineUse {
  readonly signal: keyof typeof SIGNALS;
  readonly title: string;
  readonly victim: DtNode;
}

/** A hog or a regulator may hold the line where it should be, and a hub may be described apart from its controller. */
function isSeenToElsewhere(run: Run, pin: WiredPin, { signal }: LineUse): boolean {
  if (signal.endsWith('detect')) return false;
  if (run.carrier.padOf(pin.controller, pin.id).value === (signal === 'vbus' ? !pin.activeLow : pin.activeLow))
    return true;
  const lines =
    signal === 'hub-reset'
      ? separateHubsOf(run).flatMap((hub) => (hub.has('gpio-hog') ? [] : describeHubReset(run, hub).found))
      : [];
  return lines.some((line) => isSamePad(pin, line) && line.activeLow === pin.activeLow);
}

/** The pin with the flag that gives it its level under this property's driver. */
function asFlagged(
  { parts }: Run,
  pin: WiredPin,
  { node, property }: DeclaredLine['at'],
  { signal }: LineUse,
): WiredPin {
  const resetsWhenLow = signal === 'perst' || signal === 'hub-reset' ? parts.fact(node, 'resetsWhenLow') : undefined;
  const isInverted = resetsWhenLow?.(false, node, property) === true && !resetsWhenLow(true, node, property);
  return { ...pin, activeLow: pin.activeLow !== isInverted };
}

function replacing(run: Run, line: DeclaredLine, pin: WiredPin, use: LineUse): Pick<Finding, 'fix' | 'candidates'> {
  const { node, property } = line.at;
  if (node.has('gpio-hog'))
    return { fix: `make ${node.name} a hog that drives ${describePin(run, pin)} ${pin.activeLow ? 'high' : 'low'}` };
  const flagged = asFlagged(run, pin, line.at, use);
  const isFlagIgnored = isSamePad(pin, line) && flagged.activeLow === line.flagSaysLow;
  if (isFlagIgnored) {
    return {
      fix: `the driver ignores the flag of ${property} here; set the polarity as its binding says, or rename it to reset-gpios`,
      candidates: [[treeEdit.rename(node, property, 'reset-gpios')]],
    };
  }
  const count = 1 + (line.controller.u32('#gpio-cells') ?? 2);
  const edit = isSamePad(pin, line)
    ? treeEdit.replaceCells(node, property, line.cell + count - 1, [flagFor(flagged)])
    : treeEdit.replaceCells(node, property, line.cell, specifierCells(run, flagged), count);
  return { fix: `name ${specifierText(run, flagged)} in ${property}`, candidates: [[edit]] };
}

function lacking(run: Run, pin: WiredPin, { unread, home }: Declared<DeclaredLine>, use: LineUse) {
  if (!home) {
    const fix = `${SIGNALS[use.signal].instead} = ${specifierText(run, pin)}`;
    return { instead: 'the tree does not name it', at: { node: use.victim }, fix };
  }
  const flagged = asFlagged(run, pin, home, use);
  const set = treeEdit.set(home.node, home.property, specifierCells(run, flagged));
  const fix = `set ${home.property} = ${specifierText(run, flagged)} on ${referenceTo(home.node)}`;
  const stray = unread.find((line) => isSamePad(pin, line))?.at;
  if (!stray)
    return { instead: `${home.node.name} names no line in ${home.property}`, at: home, fix, candidates: [[set]] };
  return {
    instead: `the tree has it in ${stray.property}, and the driver looks for ${home.property}`,
    at: stray,
    related: [{ at: home, message: 'Linux looks for it here' }],
    fix: `${fix}, in place of ${stray.property}`,
    candidates: [[set, treeEdit.delete(stray.node, stray.property)]],
  };
}

/** The whole property, so that this replaces findings about any of its cells, unless it lists other lines too. */
function siteOfLine({ at, cell }: DeclaredLine, { found }: Declared<DeclaredLine>) {
  const isList = found.some(
    (other) => other.at.node === at.node && other.at.property === at.property && other.cell !== cell,
  );
  return isList ? { ...at, cell } : at;
}

export function* lineMismatches(
  run: Run,
  { file }: Wiring,
  { pins, path }: WiredLines,
  declared: Declared<DeclaredLine>,
  use: LineUse,
): Iterable<Finding> {
  const { noun, effect } = SIGNALS[use.signal];
  const what = `${noun} of ${use.title}`;
  const stated = file.placeOf(path);
  const common = { id: 'wiring-line', severity: 'error', affects: [use.victim] } as const;
  // An ID pin may go to the controller's own input, and so be no GPIO.
  const [idPad] =
    use.signal === 'id-detect' && declared.found.length === 0
      ? run.plugins.flatMap((plugin) => plugin.usbIdPadOf?.(use.victim, run) ?? [])
      : [];
  if (idPad && pins[0]) {
    if (pins.some((pin) => isSamePad(pin, { ...idPad, activeLow: false }))) return;
    const wired = describePin(run, pins[0]);
    const message = `${what} is on the pad of ${wired} (${stated}), but the tree muxes ${idPad.name} as the ID input, so ${effect}`;
    yield {
      ...common,
      message,
      at: idPad.at,
      fix: `mux the pad of ${wired} as the ID input, in place of ${idPad.name}`,
    };
    return;
  }
  const isRight = (line: DeclaredLine) => pins.some((pin) => isSamePad(pin, line) && pin.activeLow === line.activeLow);
  const wrong = declared.found.filter((line) => !isRight(line));
  const unmet = pins.filter((pin) => !declared.found.some((line) => isSamePad(pin, line) && isRight(line)));

  const explained = new Set<WiredPin>();
  const spare = unmet.filter((pin) => !wrong.some((line) => isSamePad(pin, line)));
  // Two nodes that name one wrong line, as those of a USB 3 hub do, have one mistake.
  for (const line of wrong.filter((one, at) => wrong.findIndex((other) => isSamePad(one, other)) === at)) {
    const same = pins.find((pin) => isSamePad(pin, line));
    const pin = same ?? spare.shift();
    const twins = wrong.filter((other) => other !== line && isSamePad(line, other) && other.at.node !== line.at.node);
    const at = siteOfLine(line, declared);
    const related = twins.map((twin) => ({ at: siteOfLine(twin, declared), message: 'and here' }));
    if (!pin) {
      yield {
        ...common,
        severity: 'warning',
        message: `${line.at.property} of ${line.at.node.name} names ${describePin(run, line)}, which is not ${what} (${stated})`,
        at,
        related,
        fix: pins[0] ? replacing(run, line, pins[0], use).fix : `delete ${line.at.property}`,
        candidates: pins[0]
          ? replacing(run, line, pins[0], use).candidates
          : [[treeEdit.delete(line.at.node, line.at.property)]],
      };
      continue;
    }
    explained.add(pin);
    const edits = [line, ...twins].flatMap((each) => replacing(run, each, pin, use).candidates?.[0] ?? []);
    yield {
      ...common,
      message: same
        ? `${what} is active-${levelOf(pin)} (${stated}), but Linux takes it for active-${levelOf(line)}, so ${effect}`
        : `${what} is ${describePin(run, pin)} (${stated}), but the tree names ${describePin(run, line)}, so ${effect}`,
      at,
      related,
      fix: replacing(run, line, pin, use).fix,
      candidates: edits.length > 0 ? [edits] : [],
    };
  }

  // A property that cannot be read has a finding of its own.
  if (declared.found.length === 0 && declared.home?.node.has(declared.home.property)) return;
  for (const pin of unmet) {
    if (explained.has(pin) || isSeenToElsewhere(run, pin, use)) continue;
    const { instead, ...remedy } = lacking(run, pin, declared, use);
    // Setting the property would drop the lines that it has.
    const isList = declared.found.some(
      ({ at }) => at.node === declared.home?.node && at.property === declared.home.property,
    );
    const message = `${what} is ${describePin(run, pin)} (${stated}), but ${isList ? 'the tree does not name it' : instead}, so ${effect}`;
    yield { ...common, message, ...remedy, ...(isList && { fix: `add ${specifierText(run, pin)}`, candidates: [] }) };
  }
}

export function* hubMismatches(run: Run, wiring: Wiring): Iterable<Finding> {
  for (const hub of wiring.hubs) {
    const { node, name, path, pins } = hub;
    const disabled = node && run.kernel.topology.disabledAncestorOf(node);
    if (disabled) {
      yield notEnabled(disabled, `the board has the hub ${name} (${wiring.file.placeOf(path)})`);
      continue;
    }
    const declared = node ? describeHubReset(run, node) : { found: [], unread: [], home: undefined };
    const victim = node ?? pins[0]?.controller ?? run.tree.root;
    const home = node?.has('gpio-hog') ? undefined : declared.home;
    yield* lineMismatches(run, wiring, hub, { ...declared, home }, { signal: 'hub-reset', title: name, victim });
  }
}
