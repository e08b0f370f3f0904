import { referenceTo, treeEdit, type Candidate, type Finding, type Site } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { declaredEnableOf, SUPPLY_USERS, type Run, type WiredPin, type WiredPower } from '@sdk/run';
import type { Wiring } from './resolve.js';

const levelOf = ({ activeLow }: WiredPin) => (activeLow ? 'low' : 'high');

export const describePin = ({ chipMap }: Run, { controller, id }: WiredPin): string =>
  `line ${chipMap.lineNameOf(controller, id)} of ${controller.name}`;

/** The properties of a regulator that is switched by this pin. */
function propertiesFor({ chipMap }: Run, pin: WiredPin, property = 'gpio'): string {
  const name = chipMap.lineNamesOf(pin.controller).get(pin.id);
  const specifier = `<${referenceTo(pin.controller)} ${pin.id}${name ? ` /* ${name} */` : ''} GPIO_ACTIVE_${levelOf(pin).toUpperCase()}>`;
  return `${property} = ${specifier}, ${pin.activeLow ? 'without' : 'with'} enable-active-high`;
}

const polarityOf = (node: DtNode, { activeLow }: WiredPin) =>
  activeLow ? treeEdit.delete(node, 'enable-active-high') : treeEdit.set(node, 'enable-active-high');

function switchedBy({ chip, chipMap }: Run, node: DtNode, property: string, pin: WiredPin): Candidate {
  const macro = chip?.gpioMacro?.(pin.controller, chipMap.lineNameOf(pin.controller, pin.id));
  const line = macro ? { macro, value: pin.id } : pin.id;
  const flag = { macro: `GPIO_ACTIVE_${levelOf(pin).toUpperCase()}`, value: Number(pin.activeLow) };
  return [treeEdit.set(node, property, [pin.controller, line, flag]), polarityOf(node, pin)];
}

/** Where a regulator's enable line is not as wired. `stated` is the line of the wiring file. */
export function enableMismatch(
  run: Run,
  node: DtNode,
  wired: 'always-on' | WiredPin,
  stated: string,
): Finding | undefined {
  const declared = declaredEnableOf(node);
  const at = { node, property: declared?.property ?? 'gpio' };
  const common = { id: 'wiring-enable-line', affects: usersOf(run, node) };
  if (wired === 'always-on') {
    return (
      declared && {
        ...common,
        severity: 'warning',
        message: `${node.name} has no switch on this board (${stated}), yet the tree drives ${describePin(run, declared)} for it`,
        at,
        fix: `delete ${at.property}, and add regulator-always-on`,
        candidates: [[treeEdit.delete(node, at.property), treeEdit.set(node, 'regulator-always-on')]],
      }
    );
  }

  const severity = common.affects.length > 0 || node.has('regulator-always-on') ? 'error' : 'warning';
  if (declared?.controller !== wired.controller || declared.id !== wired.id) {
    const driven = declared ? describePin(run, declared) : 'no line for it';
    return {
      ...common,
      severity,
      message: `${node.name} is switched by ${describePin(run, wired)} (${stated}), but the tree drives ${driven}, so it stays off`,
      at,
      fix: `set ${propertiesFor(run, wired, at.property)}`,
      candidates: [switchedBy(run, node, at.property, wired)],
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
    candidates: [[polarityOf(node, wired)]],
  };
}

function usersOf({ enabledNodes, kernel }: Run, regulator: DtNode): DtNode[] {
  return [...(kernel.service(SUPPLY_USERS).get(regulator) ?? [])].filter((node) => enabledNodes.has(node));
}

export function* railMismatches(run: Run, { rails, file }: Wiring): Iterable<Finding> {
  for (const [node, { enable, path }] of rails) {
    const finding = run.enabledNodes.has(node) && enableMismatch(run, node, enable, file.placeOf(path));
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
  run: Run,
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
      candidates: [[treeEdit.set(at.node, at.property, [power.rail])]],
    };
  }

  const switched = declared && declaredEnableOf(declared) && enableMismatch(run, declared, power, stated);
  if (switched) return { ...switched, severity: 'error', affects: [controller, ...(switched.affects ?? [])] };
  return {
    ...common,
    // The tree does name the line, and its pad is at fault.
    ...(!run.carrier.padOf(power.controller, power.id).canDrive && {
      symptom: true,
      affects: [controller, power.controller],
    }),
    message: `${what} is switched by ${describePin(run, power)} (${stated}), which nothing drives ${levelOf(power)}: ${at.node.name} ${instead}`,
    fix: `add a regulator-fixed with ${propertiesFor(run, power)}, and name it in ${at.property} on ${at.node.name}`,
  };
}
