import { DeviceError, readTree, type Driver } from '@sdk/core';
import { specifiersOf } from '@sdk/dt';
import { getGpio, gpioList } from '@sdk/gpio';
import { claimEnableLine } from './enable-line.js';
import { provideRegulator } from './provider.js';

/** A regulator whose voltage is selected by GPIO lines, from the table in `states`. */
export const gpioRegulatorDriver: Driver = {
  name: 'gpio-regulator',
  compatible: ['regulator-gpio'],
  probe(device) {
    const node = device.requireNode();
    const table = node.cells('states') ?? [];
    const states = table.flatMap((microvolts, cell) => (cell % 2 ? [] : { microvolts, lines: table[cell + 1] ?? 0 }));
    if (states.length === 0) {
      throw DeviceError.of('EINVAL', {
        id: 'resource-not-listed',
        message: `${node.name} has no states, the table of the voltages that its lines select`,
        at: { node, property: 'states' },
        fix: 'add states = <microvolts line-values>, one pair for each voltage',
      });
    }

    const initial = node.cells('gpios-states') ?? [];
    let selected = 0;
    const selectors = readTree(() => specifiersOf(node, gpioList(node, undefined))).map(({ index }) => {
      const active = initial[index] !== 0;
      selected |= Number(active) << index;
      return getGpio(device, { index, initial: active ? 'active' : 'inactive' });
    });

    provideRegulator(device, {
      supply: 'vin',
      enable: claimEnableLine(device, 'enable', node.has('regulator-boot-on') || node.has('enable-at-boot')),
      microvolts: () => states.find(({ lines }) => lines === selected)?.microvolts,
      setMicrovolts(min, max) {
        const [lowest] = states
          .filter(({ microvolts }) => microvolts >= min && microvolts <= max)
          .sort((one, other) => one.microvolts - other.microvolts);
        if (!lowest) throw new DeviceError('EINVAL', `${node.name} has no state from ${min} to ${max} µV`);
        selected = lowest.lines;
        selectors.forEach((selector, index) => selector.set(((selected >> index) & 1) === 1));
      },
    });
  },
};
