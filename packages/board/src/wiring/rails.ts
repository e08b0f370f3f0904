import { referenceTo, type Finding, type Site } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import type { Bench } from '../bench.js';
import { declaredEnableOf } from '../carrier.js';
import { lineNameOf, type WiredPin } from './gpio-lines.js';
import type { WiredPower } from './schematic.js';

const levelOf = ({ activeLow }: WiredPin) => (activeLow ? 'low' : 'high');

export const describePin = ({ chipMap }: Bench, { controller, id }: WiredPin): string =>
  `line ${lineNameOf(chipMap, controller, id)} of ${controller.name}`;

/** The properties of a regulator that is switched by this pin. */
function propertiesFor({ chipMap }: Bench, pin: WiredPin, property = 'gpio'): string {
  const name = chipMap.lineNamesOf(pin.controller).get(pin.id);
  const specifier = `<${referenceTo(pin.controller)} ${pin.id}${name ? ` /* ${name} */` : ''} GPIO_ACTIVE_${levelOf(pin).toUpperCase()}>`;
  return `${property} = ${specifier}, ${pin.activeLow ? 'without' : 'with'} enable-active-high`;
}

/** Where a regulator's enable line is not as wired. `stated` is the line of the wiring file. */
export function enableMismatch(
  bench: Bench,
  node: DtNode,
  wired: 'always-on' | WiredPin,
  stated: string,
): Finding | undefined {
  const declared = declaredEnableOf(node);
  const at = { node, property: declared?.property ?? 'gpio' };
  const common = { id: 'wiring-enable-line', affects: usersOf(bench, node) };
  if (wired === 'always-on') {
    return (
      declared && {
        ...common,
        severity: 'warning',
        message: `${node.name} has no switch on this board (${stated}), yet the tree drives ${describePin(bench, declared)} for it`,
        at,
        fix: `delete ${at.property}, and add regulator-always-on`,
      }
    );
  }

  const severity = common.affects.length > 0 || node.has('regulator-always-on') ? 'error' : 'warning';
  if (declared?.controller !== wired.controller || declared.id !== wired.id) {
    const driven = declared ? describePin(bench, declared) : 'no line for it';
    return {
      ...common,
      severity,
      message: `${node.name} is switched by ${describePin(bench, wired)} (${stated}), but the tree drives ${driven}, so it stays off`,
      at,
      fix: `set ${propertiesFor(bench, wired, at.property)}`,
    };
  }
  if (declared.activeLow === wired.activeLow) return undefined;
  return {
    ...common,
    id: 'wiring-enable-polarity',
    severity,
    message: `${node.name} is on while its line is ${levelOf(wired)} (${stated}), but Linux drives it ${levelOf(declared)} to enable it, which switches it off`,
    at: { node, property: 'enable-active-high' },
    fix: `${wired.activeLow ? 'delete' : 'add'} enable-active-high; Linux ignores the flag in ${at.property}`,
  };
}

/** Whether the wiring file says how the line that the tree gives a regulator is active. */
export function isEnableLineWired({ schematic }: Bench, regulator: DtNode): boolean {
  const declared = schematic && declaredEnableOf(regulator);
  if (!declared) return false;
  return [
    schematic.rails.get(regulator)?.enable,
    ...(schematic.usb ?? []).map(({ vbus }) => vbus),
    ...(schematic.pcie ?? []).flatMap(({ power = [] }) => power),
  ].some(
    (power) =>
      typeof power === 'object' &&
      'id' in power &&
      power.controller === declared.controller &&
      power.id === declared.id,
  );
}

function usersOf({ enabledNodes, kernel }: Bench, regulator: DtNode): DtNode[] {
  return [...enabledNodes].filter((node) =>
    kernel.topology.linksOf(node).some(({ provider }) => provider === regulator),
  );
}

export function* railMismatches(bench: Bench): Iterable<Finding> {
  const { schematic, enabledNodes } = bench;
  for (const [node, { enable, path }] of schematic?.rails ?? []) {
    const finding = enabledNodes.has(node) && enableMismatch(bench, node, enable, schematic?.file.placeOf(path) ?? '');
    if (finding) yield finding;
  }
}

export interface PowerUse {
  /** 'VBUS of J5'. */
  readonly what: string;
  readonly stated: string;
  /** Where the tree names this supply, or should. */
  readonly at: Site & { readonly property: string };
  /** The regulator that the tree gives for it. */
  readonly declared: DtNode | undefined;
  readonly controller: DtNode;
}

/** Why power that the wiring file names never came on, although its controller did. */
export function powerNeverOn(
  bench: Bench,
  power: WiredPower,
  { what, stated, at, declared, controller }: PowerUse,
): Finding | undefined {
  if (power === 'always-on') return undefined;
  const common = { id: 'wiring-power-off', severity: 'error', at, affects: [controller] } as const;
  const instead = declared ? `names ${declared.name}` : `has no ${at.property}`;
  if ('rail' in power) {
    // The tree does name it, so the mistake is in that rail or above it, and is told there.
    if (power.rail === declared) return undefined;
    return {
      ...common,
      message: `${what} comes from ${power.rail.name} (${stated}), which stays off: ${at.node.name} ${instead}`,
      fix: `set ${at.property} = <${referenceTo(power.rail)}> on ${at.node.name}`,
    };
  }

  const switched = declared && declaredEnableOf(declared) && enableMismatch(bench, declared, power, stated);
  if (switched) return { ...switched, severity: 'error', affects: [controller, ...(switched.affects ?? [])] };
  return {
    ...common,
    message: `${what} is switched by ${describePin(bench, power)} (${stated}), which nothing drives ${levelOf(power)}: ${at.node.name} ${instead}`,
    fix: `add a regulator-fixed with ${propertiesFor(bench, power)}, and name it in ${at.property} on ${at.node.name}`,
  };
}
