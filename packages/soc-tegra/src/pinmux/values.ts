// The values that Linux refuses with EINVAL while it applies a pin state.
import { treeEdit } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { PINS, PROPERTIES } from '../pads/settings.js';
import { isBeforeTegra194, SETTING, type Functions, type Refusal } from './entries.js';

const DRIVE_TYPE = 'nvidia,drive-type';
const TWO_BITS = 3;
const ADVICE: Readonly<Record<string, string>> = {
  [PROPERTIES.pull]: 'TEGRA_PIN_PULL_NONE, TEGRA_PIN_PULL_DOWN or TEGRA_PIN_PULL_UP',
  [DRIVE_TYPE]: 'a value from 0 to 3',
  'power-source': 'TEGRA_IO_PAD_VOLTAGE_1V8 or TEGRA_IO_PAD_VOLTAGE_3V3',
};

const tooLarge = (node: DtNode, property: string): Refusal => ({
  message: `${node.u32(property)} is too large for ${property}`,
  at: { node, property },
  fix: `use ${ADVICE[property]}`,
  candidates: [[treeEdit.restore(node, property)]],
});

/**
 * `unknown` once a setting is reached that only some pads have. At one that its pad lacks, Linux stops applying
 * the state, and probes the device all the same.
 */
export function padValues(state: DtNode, controller: DtNode, table: Functions): Refusal | 'unknown' | undefined {
  const common: string[] = Object.values(PROPERTIES);
  if (!isBeforeTegra194(controller)) common.push(DRIVE_TYPE);
  // Linux keeps 16 bits of a value.
  const overflows = (node: DtNode, property: string) => ((node.u32(property) ?? 0) & 0xffff) > TWO_BITS;
  for (const node of state.children) {
    const pins = node.strings(PINS) ?? [];
    if (!pins.every((pin) => table.has(pin))) return 'unknown';
    if (overflows(node, PROPERTIES.pull)) return tooLarge(node, PROPERTIES.pull);
    if (node.properties.some(({ name }) => SETTING.test(name) && !common.includes(name))) return 'unknown';
    if (overflows(node, DRIVE_TYPE)) return tooLarge(node, DRIVE_TYPE);
  }
  return undefined;
}

export function ioPadValues(state: DtNode): Refusal | undefined {
  const node = [state, ...state.children].find((each) => each.has('pins') && (each.u32('power-source') ?? 0) > 1);
  return node && tooLarge(node, 'power-source');
}
