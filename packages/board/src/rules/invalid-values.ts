import { listOf, type Finding } from '@sdk/core';
import type { Bench } from '../bench.js';
import { isOneSlipFrom } from './slips.js';

interface Choice {
  readonly values: readonly string[];
  /** What Linux makes of any other value. */
  readonly otherwise: string;
}

const CHOICES: Readonly<Record<string, Choice>> = {
  dr_mode: { values: ['host', 'peripheral', 'otg'], otherwise: "the role is left to the driver's default" },
  'role-switch-default-mode': { values: ['host', 'peripheral'], otherwise: 'there is no default role' },
  'maximum-speed': {
    values: [
      ...['low-speed', 'full-speed', 'high-speed', 'super-speed', 'super-speed-plus'],
      ...['gen2x1', 'gen1x2', 'gen2x2'].map((rate) => `super-speed-plus-${rate}`),
    ],
    otherwise: 'the speed is not limited',
  },
};
const SYNONYMS: Readonly<Record<string, string>> = { device: 'peripheral', gadget: 'peripheral', dual: 'otg' };

/** A property with a fixed set of values, set to none of them. */
export function* invalidValues({ enabledNodes }: Bench): Iterable<Finding> {
  const choices = Object.entries(CHOICES);
  for (const node of enabledNodes) {
    for (const [property, { values, otherwise }] of choices) {
      const given = node.has(property) ? node.string(property) : undefined;
      if (given === undefined || values.includes(given)) continue;
      const lower = given.toLowerCase();
      const meant = values.find((value) => [lower, SYNONYMS[lower]].includes(value) || isOneSlipFrom(lower, value));
      yield {
        id: 'invalid-value',
        severity: 'warning',
        message: `Linux does not know ${property} = "${given}", so on ${node.name} ${otherwise}`,
        at: { node, property },
        affects: [node],
        fix: meant ? `set ${property} = "${meant}"` : `use one of ${listOf(values.map((value) => `"${value}"`))}`,
      };
    }
  }
}
