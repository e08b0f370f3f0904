// What Linux's regulator core makes of a node's limits when the regulator registers.
import { DeviceError, listOf, treeEdit, type Candidate, type Finding } from '@sdk/core';
import type { DtNode } from '@sdk/dt';

export const MIN_UV = 'regulator-min-microvolt';
export const MAX_UV = 'regulator-max-microvolt';
const MIN_UA = 'regulator-min-microamp';
const MAX_UA = 'regulator-max-microamp';

/** The lowest and the highest that a board allows. Linux reads a limit that is left out as 0. */
export interface Limits {
  readonly min: number;
  readonly max: number;
}

const limitsOf = (node: DtNode, least: string, most: string): Limits => ({
  min: node.u32(least) ?? 0,
  max: node.u32(most) ?? 0,
});

export const voltageLimitsOf = (node: DtNode): Limits => limitsOf(node, MIN_UV, MAX_UV);

export function refusal(finding: Omit<Finding, 'id' | 'severity'>): DeviceError {
  return DeviceError.of('EINVAL', { id: 'regulator-constraints', ...finding });
}

const setting = (node: DtNode, least: string, most: string, { min, max }: Limits): Candidate => [
  treeEdit.set(node, least, [min]),
  treeEdit.set(node, most, [max]),
];

/** Both drivers copy the name first, and take the lack of one for a lack of memory. */
export function requireName(node: DtNode, { id }: Pick<Finding, 'id'>): void {
  if (node.has('regulator-name')) return;
  throw DeviceError.of('ENOMEM', {
    id,
    message: `${node.name} has no regulator-name, and Linux fails it with "Failed to allocate supply name"`,
    at: { node, property: 'regulator-name' },
    fix: 'add regulator-name, with the name of the rail in the schematic',
    candidates: node.deletionOf('regulator-name')
      ? []
      : [[treeEdit.set(node, 'regulator-name', node.name.replace(/^regulator-(?=.)/, ''))]],
  });
}

/** The limits, narrowed to the voltages that the regulator can give. EINVAL if they are half given, or leave none. */
export function narrowedVoltageLimits(node: DtNode, voltages: readonly number[]): Limits {
  const { min, max } = voltageLimitsOf(node);
  if (voltages.length === 0 || (min === 0 && (max === 0 || voltages.length === 1))) return { min, max };

  const sorted = voltages.filter((each) => each > 0).sort((one, other) => one - other);
  const allowed = sorted.filter((each) => each >= min && each <= max);
  if (min > 0 && allowed.length > 0) return { min: Math.min(...allowed), max: Math.max(...allowed) };

  const whole = { min: sorted[0] ?? 0, max: sorted.at(-1) ?? 0 };
  const given = listOf(sorted.map(String), 'or');
  if (min === 0 || max === 0) {
    const [property, other, value] = min === 0 ? [MIN_UV, MAX_UV, whole.min] : [MAX_UV, MIN_UV, whole.max];
    throw refusal({
      message: `${node.name} has ${other} but no ${property}, and Linux fails it with "invalid voltage constraints"`,
      at: { node, property },
      fix: `add ${property}; the regulator gives ${given} µV`,
      candidates: [[treeEdit.set(node, property, [value])]],
    });
  }
  throw refusal({
    message:
      min > max
        ? `the lowest voltage of ${node.name}, ${min} µV, is above its highest, ${max} µV`
        : `${node.name} gives ${given} µV, and its limits of ${min} to ${max} µV allow none of that`,
    at: { node, property: MIN_UV },
    related: [{ at: { node, property: MAX_UV }, message: 'the highest is set here' }],
    fix: `set ${MIN_UV} and ${MAX_UV} to voltages that it gives`,
    // Wider limits than were written could harm what the rail feeds.
    candidates: min > max ? [setting(node, MIN_UV, MAX_UV, { min: max, max: min })] : [],
  });
}

/** EINVAL if the lowest current is above the highest, or if the regulator sets `currents` and the limits allow none. */
export function checkCurrentLimits(node: DtNode, currents?: readonly number[]): void {
  const { min, max } = limitsOf(node, MIN_UA, MAX_UA);
  const at = { node, property: MAX_UA };
  if (min > max) {
    throw refusal({
      message: `${max === 0 ? `${node.name} has ${MIN_UA} but no ${MAX_UA}` : `the lowest current of ${node.name} is above its highest`}, and Linux fails it with "Invalid current constraints"`,
      at,
      related: [{ at: { node, property: MIN_UA }, message: 'the lowest is set here' }],
      fix: `set ${MAX_UA} to at least ${min}, or remove ${MIN_UA}`,
      candidates: [setting(node, MIN_UA, MAX_UA, { min: max || min, max: min })],
    });
  }
  if (max === 0 || !currents || currents.some((each) => each > 0 && each >= min && each <= max)) return;
  throw refusal({
    message: `${node.name} has no state within its limits of ${min} to ${max} µA`,
    at,
    fix: `set ${MIN_UA} and ${MAX_UA} to currents that its states have`,
  });
}
