import { DeviceError, type Driver } from '@sdk/core';
import { claimEnableLine } from './enable-line.js';
import { provideRegulator } from './provider.js';

/** One voltage, perhaps switched by a GPIO. From platform data, the voltage is a number of microvolts. */
export const fixedRegulatorDriver: Driver = {
  name: 'reg-fixed-voltage',
  compatible: ['regulator-fixed'],
  probe(device) {
    const { node, spec } = device;
    const min = node?.u32('regulator-min-microvolt') ?? 0;
    const max = node?.u32('regulator-max-microvolt') ?? 0;
    if (node && min !== max) {
      throw DeviceError.of('EINVAL', {
        id: 'fixed-regulator-with-range',
        message: `${node.name} is a fixed regulator, but its voltage is given as ${min} to ${max} µV`,
        at: { node, property: 'regulator-max-microvolt' },
        fix: 'give regulator-min-microvolt and regulator-max-microvolt the same value',
      });
    }
    provideRegulator(device, {
      supply: 'vin',
      enable: claimEnableLine(device, undefined, node?.has('regulator-boot-on') ?? false),
      microvolts: () => (typeof spec.data === 'number' ? spec.data : undefined),
    });
  },
};
