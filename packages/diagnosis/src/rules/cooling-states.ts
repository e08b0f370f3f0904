import type { Finding } from '@sdk/core';
import { ifReadable, specifiersOf } from '@sdk/dt';
import type { Rule, Run } from '@sdk/run';

const LIST = { property: 'cooling-device', cells: '#cooling-cells' };
const NO_LIMIT = 0xffff_ffff;

/** A cooling map that asks a PWM fan for a state beyond its levels. Linux does not bind the fan to that trip. */
function* check({ tree, enabledNodes }: Run): Iterable<Finding> {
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

export const missingCoolingStates: Rule = {
  check,
  findings: {
    'cooling-state-missing': {
      summary: 'A cooling map asks a PWM fan for a state that it does not have',
      explanation:
        'A fan has one state for each entry of cooling-levels, counted from 0. Linux refuses a map that names a higher one, so the fan does not speed up at that trip. Add levels, or lower the states in the map.',
      merging: { spreads: true },
    },
  },
};
