import { DeviceError, type Driver } from '@sdk/core';
import { claimEnableLine, enableLineOf } from './enable-line.js';
import { provideRegulator } from './provider.js';

/** One voltage, perhaps switched by a GPIO. From platform data, the voltage is a number of microvolts. */
export const fixedRegulatorDriver: Driver = {
  name: 'reg-fixed-voltage',
  compatible: ['regulator-fixed'],
  probe(device) {
    const { node, data } = device;
    const min = node?.u32('regulator-min-microvolt') ?? 0;
    const max = node?.u32('regulator-max-microvolt') ?? 0;
    if (node && min !== max) {
      throw DeviceError.of('EINVAL', {
        id: 'fixed-regulator-with-range',
        message: `${node.name} is a fixed regulator, but its voltage is given as ${min} to ${max} µV`,
        at: { node, property: 'regulator-max-microvolt' },
        related: node.has('regulator-min-microvolt')
          ? [{ at: { node, property: 'regulator-min-microvolt' }, message: 'the lowest is set here' }]
          : [],
        fix: 'give regulator-min-microvolt and regulator-max-microvolt the same value',
      });
    }
    if (node && !node.has('regulator-name')) {
      throw DeviceError.of('ENOMEM', {
        id: 'fixed-regulator-unnamed',
        message: `${node.name} has no regulator-name, and Linux fails it with "Failed to allocate supply name"`,
        at: { node, property: 'regulator-name' },
        fix: 'add regulator-name, with the name of the rail in the schematic',
      });
    }
    if (node?.has('enable-gpios') && !enableLineOf(node)) {
      device.report({
        id: 'misspelt-property',
        severity: 'warning',
        message: `a fixed regulator does not read enable-gpios, so nothing switches ${node.name}`,
        at: { node, property: 'enable-gpios' },
        affects: [node],
        fix: 'rename it to gpio, and add enable-active-high if a high level switches it on',
      });
    }
    provideRegulator(device, {
      supply: 'vin',
      enable: claimEnableLine(device, undefined, node?.has('regulator-boot-on') ?? false),
      microvolts: () => (typeof data === 'number' ? data : undefined),
    });
  },
};
