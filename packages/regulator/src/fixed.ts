import { DeviceError, treeEdit, type Driver } from '@sdk/core';
import { checkCurrentLimits, MAX_UV, MIN_UV, requireName } from './constraints.js';
import { checkCoupling } from './coupling.js';
import { claimEnableLine, enableLineOf } from './enable-line.js';
import { provideRegulator } from './provider.js';

/** One voltage, perhaps switched by a GPIO. From platform data, the voltage is a number of microvolts. */
export const fixedRegulatorDriver: Driver = {
  name: 'reg-fixed-voltage',
  kconfig: { symbols: ['REGULATOR_FIXED_VOLTAGE'] },
  compatible: ['regulator-fixed'],
  probe(device) {
    const { node, data } = device;
    const min = node?.u32(MIN_UV) ?? 0;
    const max = node?.u32(MAX_UV) ?? 0;
    if (node && min !== max) {
      throw DeviceError.of('EINVAL', {
        id: 'fixed-regulator-with-range',
        message: `${node.name} is a fixed regulator, but its voltage is given as ${min} to ${max} µV`,
        at: { node, property: MAX_UV },
        related: node.has(MIN_UV) ? [{ at: { node, property: MIN_UV }, message: 'the lowest is set here' }] : [],
        fix: 'give regulator-min-microvolt and regulator-max-microvolt the same value',
        // Which of two voltages is the rail's only the schematic can say.
        candidates: [min, max]
          .filter((microvolts) => microvolts > 0)
          .map((microvolts) => [MIN_UV, MAX_UV].map((limit) => treeEdit.set(node, limit, [microvolts]))),
      });
    }
    if (node) requireName(node, { id: 'fixed-regulator-unnamed' });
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
    const enable = claimEnableLine(device, undefined, node?.has('regulator-boot-on') ?? false);
    if (node) checkCurrentLimits(node);
    if (node) checkCoupling(node, !enable);
    provideRegulator(device, {
      supply: 'vin',
      enable,
      microvolts: () => (typeof data === 'number' ? data : undefined),
    });
  },
};
