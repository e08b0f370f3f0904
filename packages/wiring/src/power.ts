// Compares what powers a connector or slot with the supplies that the tree gives it.
import { listOf, referenceTo, treeEdit, type Finding, type Kernel, type Service, type Site } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import {
  declaredEnableOf,
  isPlainSwitch,
  keeperOf,
  railsUpFrom,
  wasOverridden,
  type Declared,
  type DeclaredSupply,
  type PropertySite,
  type Run,
  type WiredPin,
} from '@sdk/run';
import type { Signal } from '@sdk/sim';
import { describePin, isSamePad, levelOf } from './gpio-lines.js';
import { enableMismatch, propertiesFor } from './rails.js';
import type { LackedRail, WiredSupply, Wiring } from './resolve.js';
import { watchPower, type Check } from './watch.js';

/** Whose power it is. */
export interface PowerUse {
  /** 'VBUS of J5'. */
  readonly what: string;
  readonly controller: DtNode;
  /** False while the port rightly has no power, as one in the device role. */
  readonly isPowered?: () => boolean;
}

/** Where the tree has one supply of the file, or should. */
interface Place extends PowerUse {
  readonly stated: string;
  /** Without a property where the controller's driver is not known to take a supply. */
  readonly at: Site;
  /** The regulator that the tree gives there instead. */
  readonly declared: DtNode | undefined;
}

/** Each rail that the tree lacks is one finding, however many ports it feeds. */
const LACKED_USES: Service<[LackedRail, Place][], Kernel> = { name: 'wiring.lacked-rails', create: () => [] };

const railOf = ({ power }: WiredSupply) => (power !== 'always-on' && 'rail' in power ? power.rail : undefined);
const pinOf = ({ power }: WiredSupply) => (power !== 'always-on' && !('rail' in power) ? power : undefined);

/** A PMIC's output is simulated only if a node names it, so the tree has to say whether any other is on. */
export function signalOf(run: Run, supply: WiredSupply): Signal {
  const rail = railOf(supply);
  return run.carrier.powerOf(
    rail && !isPlainSwitch(rail) && rail.has('regulator-always-on') ? 'always-on' : supply.power,
  );
}

const isMetBy = (supply: WiredSupply, { rail }: DeclaredSupply) =>
  [...railsUpFrom(rail)].some((each) => {
    const pin = pinOf(supply);
    return pin ? isSamePad(pin, declaredEnableOf(each)) : each === railOf(supply);
  });

/** Of the tree's supplies that the file does not have, the one that was meant to be this. */
function counterpartOf(supply: WiredSupply, spare: readonly DeclaredSupply[], home: PropertySite | undefined) {
  const isAtHome = ({ at }: DeclaredSupply) => at.node === home?.node && at.property === home.property;
  const likely = spare.filter(
    (each) => each.feeds === 'connector' || isAtHome(each) || (each.feeds === 'board' && supply.path.includes('power')),
  );
  // A property that was deleted says more than another port's supply does.
  if (home && !home.node.has(home.property) && home.node.deletionOf(home.property)) return undefined;
  return (
    spare.find(({ at, feeds }) => feeds !== 'controller' && wasOverridden(at.node, at.property)) ??
    (pinOf(supply) ? likely.find(({ rail }) => declaredEnableOf(rail)) : undefined) ??
    likely[0]
  );
}

export function checkPower(
  run: Run,
  wiring: Wiring,
  supplies: readonly WiredSupply[],
  { found, unread, home }: Declared<DeclaredSupply>,
  use: PowerUse,
): Check[] {
  let spare = found.filter(
    (each) => !supplies.some((supply) => railOf(supply) === each.rail || (pinOf(supply) && isMetBy(supply, each))),
  );
  const unmet = supplies
    .filter((supply) => !found.some((each) => isMetBy(supply, each)))
    .flatMap((supply) => railOf(supply) ?? []);
  return supplies.flatMap((supply): Check[] => {
    const [rail, pin] = [railOf(supply), pinOf(supply)];
    const met = found.find((each) => isMetBy(supply, each));
    // Where the tree names the rail, any mistake is in that rail or above it, and is told there.
    if (!supply.lacked && !pin && (met || !rail)) return [];
    // Naming the rail below would bring this one with it.
    if (rail && unmet.some((other) => other !== rail && railsUpFrom(other).has(rail))) return [];
    if (rail && supplies.some((other, at) => other.lacked && at < supplies.indexOf(supply))) return [];

    const counterpart = met ?? counterpartOf(supply, spare, home);
    spare = spare.filter((each) => each !== counterpart);
    const at = counterpart?.at ?? lostInputOf(found) ?? home ?? { node: use.controller };
    const place = { ...use, at, stated: wiring.file.placeOf(supply.path), declared: counterpart?.rail };
    if (supply.lacked) {
      run.kernel.service(LACKED_USES).push([supply.lacked, place]);
      return [];
    }
    const wasOn = watchPower(signalOf(run, supply));
    const stray = unread.find((each) => isMetBy(supply, each));
    const check = () => {
      if (run.kernel.topology.ownerOf(use.controller)?.status !== 'bound' || use.isPowered?.() === false)
        return undefined;
      if (rail) return railUnnamed(run, wiring, rail, wasOn(), place, stray?.at);
      return pin && !wasOn() ? switchUndriven(run, pin, place, met !== undefined) : undefined;
    };
    return [() => [check() ?? []].flat()];
  });
}

/** A regulator of the port whose own input was deleted. */
function lostInputOf(found: readonly DeclaredSupply[]): PropertySite | undefined {
  const property = 'vin-supply';
  const node = found
    .flatMap(({ rail }) => [...railsUpFrom(rail)])
    .find((rail) => !rail.has(property) && rail.deletionOf(property));
  return node && { node, property };
}

const insteadAt = ({ at, declared }: Place) =>
  `${at.node.name} ${declared ? `names ${declared.name}` : `has no ${at.property ?? 'supply for it'}`}`;
const howToUse = ({ at }: Place) =>
  at.property === undefined ? 'give it regulator-always-on' : `name it in ${at.property} on ${at.node.name}`;

function railUnnamed(
  run: Run,
  wiring: Wiring,
  rail: DtNode,
  wasOn: boolean,
  place: Place,
  stray: PropertySite | undefined,
): Finding | undefined {
  const { what, stated, at, declared, controller } = place;
  const hasSwitch = wiring.rails.get(rail)?.enable !== 'always-on';
  const keeper = hasSwitch ? keeperOf(run, rail) : rail;
  const isOn = keeper && (wasOn || !isPlainSwitch(rail));
  // Nothing is lost by leaving out a rail that cannot be switched.
  if (isOn && !declared && (!hasSwitch || (keeper.has('regulator-name') && !declaredEnableOf(rail)))) return undefined;
  if (isOn && at.property === undefined) return undefined;
  const instead = stray ? `nothing reads ${stray.property} on ${stray.node.name}` : insteadAt(place);
  const how = keeper === rail ? 'which is always on' : `which is on only because of ${keeper?.name}`;
  const [fix, edit] =
    at.property === undefined
      ? [`give ${referenceTo(rail)} regulator-always-on`, treeEdit.set(rail, 'regulator-always-on')]
      : [`set ${at.property} = <${referenceTo(rail)}> on ${at.node.name}`, treeEdit.set(at.node, at.property, [rail])];
  const enable = rail.enabled ? [] : [treeEdit.enable(rail)];
  return {
    ...(isOn ? { id: 'wiring-power-unnamed', severity: 'warning' } : { id: 'wiring-power-off', severity: 'error' }),
    message: `${what} comes from ${rail.name} (${stated}), ${isOn ? how : 'which stays off'}: ${instead}`,
    at: stray ?? at,
    related: stray ? [{ at, message: 'Linux looks for it here' }] : [],
    affects: [controller],
    fix: `${fix}${rail.enabled ? '' : `, and enable ${rail.name}`}`,
    candidates: [[edit, ...enable, ...(stray ? [treeEdit.delete(stray.node, stray.property)] : [])]],
  };
}

function switchUndriven(run: Run, pin: WiredPin, place: Place, isNamed: boolean): Finding {
  const { what, stated, at, declared, controller } = place;
  const regulator =
    declared &&
    (isNamed ? [...railsUpFrom(declared)].find((each) => isSamePad(pin, declaredEnableOf(each))) : declared);
  const switched = regulator && declaredEnableOf(regulator) && enableMismatch(run, regulator, pin, stated);
  if (switched) return { ...switched, severity: 'error', affects: [controller, ...(switched.affects ?? [])] };
  return {
    id: 'wiring-power-off',
    severity: 'error',
    at,
    affects: [controller],
    // The tree does name the line, and its pad is at fault.
    ...(!run.carrier.padOf(pin.controller, pin.id).canDrive && {
      symptom: true,
      affects: [controller, pin.controller],
    }),
    message: `${what} is switched by ${describePin(run, pin)} (${stated}), which nothing drives ${levelOf(pin)}: ${insteadAt(place)}`,
    fix: `add a regulator-fixed with ${propertiesFor(run, pin)}, and ${howToUse(place)}`,
  };
}

export function* lackedRails(run: Run, wiring: Wiring): Iterable<Finding> {
  for (const rail of wiring.lackedRails) {
    const { name, enable, near, path } = rail;
    const uses = run.kernel.service(LACKED_USES).flatMap(([each, place]) => (each === rail ? place : []));
    const [first, ...others] = uses;
    const pin = enable === 'always-on' ? undefined : enable;
    const isHeld = pin && run.carrier.powerOf(pin).value;
    const feeds = first ? `, which gives ${listOf([...new Set(uses.map(({ what }) => what))])}` : '';
    const effect = !pin ? '' : isHeld ? '; something else holds its switch on' : ', so nothing switches it on';
    const regulator = `add a regulator-fixed${pin ? ` with ${propertiesFor(run, pin)}` : ''}`;
    const user = first ? howToUse(first) : 'name it as the supply of what it powers';
    yield {
      id: 'wiring-rail-missing',
      severity: isHeld ? 'note' : pin && first ? 'error' : 'warning',
      message: `the tree has no regulator ${name} (${wiring.file.placeOf(path)})${feeds}${effect}${near ? `; did you mean ${near}?` : ''}`,
      at: first?.at ?? { node: run.tree.root },
      related: others
        .filter(({ at }) => at.node !== first?.at.node || at.property !== first.at.property)
        .map(({ at }) => ({ at, message: 'it belongs here too' })),
      affects: uses.map(({ controller }) => controller),
      fix: `${regulator}, and ${user}`,
    };
  }
}
