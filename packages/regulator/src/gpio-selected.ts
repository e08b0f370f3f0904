import { DeviceError, readTree, treeEdit, type Device, type Driver } from '@sdk/core';
import { specifiersOf, type DtNode } from '@sdk/dt';
import { getGpio, gpioList } from '@sdk/gpio';
import {
  checkCurrentLimits,
  MAX_UV,
  MIN_UV,
  narrowedVoltageLimits,
  refusal,
  requireName,
  voltageLimitsOf,
} from './constraints.js';
import { checkCoupling } from './coupling.js';
import { claimEnableLine } from './enable-line.js';
import { provideRegulator } from './provider.js';

interface State {
  /** Microvolts, or microamps for a current regulator. */
  readonly value: number;
  /** One bit for each line. */
  readonly lines: number;
}

function statesOf(node: DtNode): State[] {
  const table = node.property('states');
  if (!table || table.bytes.length % 4 !== 0) {
    throw DeviceError.of('EINVAL', {
      id: 'resource-not-listed',
      message: `${node.name} has no states, the table of the voltages that its lines select`,
      at: { node, property: 'states' },
      fix: 'add states = <microvolts line-values>, one pair for each voltage',
    });
  }
  const cells = node.cells('states') ?? [];
  // A last cell without its pair is dropped.
  return Array.from({ length: cells.length >>> 1 }, (_, row) => ({
    value: cells[row * 2] ?? 0,
    lines: cells[row * 2 + 1] ?? 0,
  }));
}

/** The driver takes the errno of a failed count for the count, and cannot allocate that many. */
function countLines(node: DtNode): number {
  const list = gpioList(node, undefined);
  try {
    const last = readTree(() => specifiersOf(node, list)).at(-1);
    if (last) return last.index + 1;
  } catch (error) {
    throw DeviceError.is(error) ? new DeviceError('ENOMEM', error.message, error) : error;
  }
  throw DeviceError.of('ENOMEM', {
    id: 'resource-not-listed',
    message: `${node.name} has no gpios to select a state with, and Linux 6.12.122 fails it with ENOMEM`,
    at: { node, property: list.property },
    fix: 'list the select lines in gpios; a rail with one voltage is a "regulator-fixed"',
  });
}

function unknownStart(node: DtNode, states: readonly State[], levels: readonly number[]): DeviceError {
  const property = 'gpios-states';
  const start = `its lines start at <${levels.join(' ')}>${node.has(property) ? '' : ', as they do without gpios-states'}`;
  return refusal({
    message: `${node.name} has no state for how ${start}, and Linux fails it with "failed to get the current voltage"`,
    at: { node, property: node.has(property) ? property : 'states' },
    fix: `set ${property} to the levels of one of the states`,
    candidates: states.map(({ lines }) => [
      treeEdit.set(
        node,
        property,
        levels.map((_, index) => (lines >> index) & 1),
      ),
    ]),
  });
}

function probe(device: Device): void {
  const node = device.requireNode();
  const states = statesOf(node);
  requireName(node, { id: 'gpio-regulator-unnamed' });

  const initial = node.cells('gpios-states') ?? [];
  const levels = Array.from({ length: countLines(node) }, (_, index) => Number(initial[index] !== 0));
  const selectors = levels.map((level, index) => getGpio(device, { index, initial: level ? 'active' : 'inactive' }));
  let selected = levels.reduce((lines, level, index) => lines | (level << index), 0);
  const enable = claimEnableLine(device, 'enable', node.has('regulator-boot-on') || node.has('enable-at-boot'));

  checkCoupling(node, !enable);

  const values = states.map(({ value }) => value);
  if (node.string('regulator-type')?.startsWith('current')) {
    const { min, max } = voltageLimitsOf(node);
    if (min > 0 && max > 0 && !node.has('vin-supply')) {
      throw refusal({
        message: `${node.name} regulates current and has no input, so Linux cannot check its voltage limits`,
        at: { node, property: 'regulator-type' },
        fix: `remove regulator-type if its states are voltages, or else ${MIN_UV} and ${MAX_UV}`,
      });
    }
    checkCurrentLimits(node, values);
    return provideRegulator(device, { supply: 'vin', enable });
  }

  const microvolts = () => states.find(({ lines }) => lines === selected)?.value;
  const setMicrovolts = (min: number, max: number) => {
    const [lowest] = states.filter(({ value }) => value >= min && value <= max).sort((a, b) => a.value - b.value);
    if (!lowest) throw new DeviceError('EINVAL', `${node.name} has no state from ${min} to ${max} µV`);
    selected = lowest.lines;
    selectors.forEach((selector, index) => selector.set(((selected >> index) & 1) === 1));
  };

  const { min, max } = narrowedVoltageLimits(node, values);
  if (min > 0 && max > 0) {
    const now = microvolts();
    if (now === undefined) throw unknownStart(node, states, levels);
    const nearest = Math.min(Math.max(now, min), max);
    if (nearest !== now) setMicrovolts(nearest, nearest);
  }
  checkCurrentLimits(node);
  provideRegulator(device, { supply: 'vin', enable, microvolts, setMicrovolts });
}

/** A regulator whose voltage or current is selected by GPIO lines, from the table in `states`. */
export const gpioRegulatorDriver: Driver = {
  name: 'gpio-regulator',
  kconfig: { symbols: ['REGULATOR_GPIO'] },
  compatible: ['regulator-gpio'],
  probe,
};
