import type { Finding } from '@sdk/core';
import { specifiersOf } from '@sdk/dt';
import type { Bench } from '../bench.js';
import { ifReadable } from '../tree-queries.js';

const LIST = { property: 'cooling-device', cells: '#cooling-cells' };
const NO_LIMIT = 0xffff_ffff;

/** A cooling map that asks a PWM fan for a state beyond its levels. Linux does not bind the fan to that trip. */
export function* missingCoolingStates({ tree, enabledNodes }: Bench): Iterable<Finding> {
  for (const zone of tree.root.child('thermal-zones')?.children ?? []) {
    for (const map of zone.child('cooling-maps')?.children ?? []) {
      if (!enabledNodes.has(map)) continue;
      for (const { provider: fan, args, cell } of ifReadable(() => specifiersOf(map, LIST)) ?? []) {
        const levels = fan.enabled && fan.compatible.includes('pwm-fan') ? fan.cells('cooling-levels') : undefined;
        const state = levels && args.slice(0, 2).findLast((each) => each !== NO_LIMIT && each >= levels.length);
        if (!levels || state === undefined) continue;
        yield {
          id: 'cooling-state-missing',
          severity: 'warning',
          message: `${map.name} of ${zone.name} asks for state ${state} of ${fan.name}, whose last is ${levels.length - 1}, so that trip never drives the fan`,
          at: { node: map, property: LIST.property, cell },
          related: [{ at: { node: fan, property: 'cooling-levels' }, message: 'each level is one state' }],
          affects: [fan],
          fix: `give ${fan.name} a level in cooling-levels for each state that its maps name, or keep their states below ${levels.length}`,
        };
      }
    }
  }
}
