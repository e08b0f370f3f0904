import { listOf, treeEdit, type Finding } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { enabledWith, isTypoOf, type Rule, type Run } from '@sdk/run';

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
function* check(run: Run): Iterable<Finding> {
  for (const limit of LIMITS) yield* enabledWith(run, limit.least).flatMap((node) => emptyRange(node, limit) ?? []);
  yield* enabledWith(run, 'pinctrl-names').flatMap((node) => misspeltPinState(node) ?? []);
  for (const [property, { values, otherwise }] of Object.entries(CHOICES)) {
    for (const node of enabledWith(run, property)) {
      const given = node.string(property);
      if (given === undefined || values.includes(given)) continue;
      const lower = given.toLowerCase();
      const meant = values.find((value) => [lower, SYNONYMS[lower]].includes(value) || isTypoOf(lower, value));
      yield {
        id: 'invalid-value',
        severity: 'warning',
        message: `Linux does not know ${property} = "${given}", so on ${node.name} ${otherwise}`,
        at: { node, property },
        affects: [node],
        fix: meant ? `set ${property} = "${meant}"` : `use one of ${listOf(values.map((value) => `"${value}"`))}`,
        candidates: (meant ? [meant] : values).map((value) => [treeEdit.set(node, property, value)]),
      };
    }
  }
}

const LIMITS = [
  { least: 'regulator-min-microvolt', most: 'regulator-max-microvolt', quantity: 'voltage', unit: 'µV' },
  { least: 'regulator-min-microamp', most: 'regulator-max-microamp', quantity: 'current', unit: 'µA' },
] as const;

function emptyRange(node: DtNode, { least, most, quantity, unit }: (typeof LIMITS)[number]): Finding | undefined {
  // These have drivers here, which refuse it themselves.
  if (node.compatible.some((name) => name === 'regulator-fixed' || name === 'regulator-gpio')) return undefined;
  const [min = 0, max] = [node.u32(least), node.u32(most)];
  if (min <= (max ?? 0)) return undefined;
  const mistake =
    max === undefined
      ? `${node.name} has ${least} but no ${most}`
      : `the lowest ${quantity} of ${node.name}, ${min} ${unit}, is above its highest, ${max} ${unit}`;
  return {
    id: 'invalid-value',
    severity: 'warning',
    message: `${mistake}; Linux refuses such a regulator, and most often its whole chip`,
    at: { node, property: least },
    related: max === undefined ? [] : [{ at: { node, property: most }, message: 'the highest is set here' }],
    affects: [node],
    fix: max === undefined ? `add ${most}` : `correct ${least} or ${most}`,
  };
}

function misspeltPinState(node: DtNode): Finding | undefined {
  const property = 'pinctrl-names';
  const names = node.strings(property) ?? [];
  const typo = names.includes('default') ? undefined : names.find((name) => isTypoOf(name, 'default'));
  if (typo === undefined) return undefined;
  return {
    id: 'invalid-value',
    severity: 'warning',
    message: `Linux applies the pin state "default", so the pins of ${node.name}, named "${typo}", are never set up`,
    at: { node, property },
    affects: [node],
    fix: `change "${typo}" to "default"`,
    candidates: [[treeEdit.replaceString(node, property, typo, 'default')]],
  };
}

export const invalidValues: Rule = {
  check,
  findings: {
    'invalid-value': {
      summary: 'A property has a value that its driver does not accept',
      explanation:
        'Linux mostly falls back on a default without a word, so the setting has no effect; a few drivers fail their probe. Use one of the values that the finding lists.',
    },
  },
};
