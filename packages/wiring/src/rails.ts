import { referenceTo, treeEdit, type Candidate, type Finding } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { declaredEnableOf, SUPPLY_USERS, type Run, type WiredPin } from '@sdk/run';
import { describePin, levelOf, specifierCells, specifierText } from './gpio-lines.js';
import type { Wiring } from './resolve.js';

/** The properties of a regulator that is switched by this pin. */
export const propertiesFor = (run: Run, pin: WiredPin, property = 'gpio'): string =>
  `${property} = ${specifierText(run, pin)}, ${pin.activeLow ? 'without' : 'with'} enable-active-high`;

const polarityOf = (node: DtNode, { activeLow }: WiredPin) =>
  activeLow ? treeEdit.delete(node, 'enable-active-high') : treeEdit.set(node, 'enable-active-high');

const switchedBy = (run: Run, node: DtNode, property: string, pin: WiredPin): Candidate => [
  treeEdit.set(node, property, specifierCells(run, pin)),
  polarityOf(node, pin),
];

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

/** Where something names it, that has a finding already. */
function disabledRail(run: Run, node: DtNode, stated: string): Finding | undefined {
  if (node.enabled || usersOf(run, node).length > 0) return undefined;
  return {
    id: 'wiring-rail-missing',
    severity: 'warning',
    message: `the board has ${node.name} (${stated}), but the tree disables it, so nothing drives its switch`,
    at: { node, property: 'status' },
    fix: `add ${referenceTo(node)} { status = "okay"; };`,
    candidates: [[treeEdit.enable(node)]],
  };
}

export function* railMismatches(run: Run, { rails, file }: Wiring): Iterable<Finding> {
  for (const [node, { enable, path }] of rails) {
    const finding = run.enabledNodes.has(node)
      ? enableMismatch(run, node, enable, file.placeOf(path))
      : enable !== 'always-on' && disabledRail(run, node, file.placeOf(path));
    if (finding) yield finding;
  }
}
