import { getClock } from '@sdk/clock';
import { getInterrupt, mapRegisters, requestInterrupt, type Driver } from '@sdk/core';
import { getRegulator } from '@sdk/regulator';
import { getReset } from '@sdk/reset';
import { Output, OUTPUT_PROPERTIES } from './output.js';

const SUPPLIES = ['hdmi', 'pll', 'vdd'];

/** The HDMI output of Tegra20 to Tegra124, as far as its resources, its supplies and its connector. */
export const hdmiDriver: Driver = {
  name: 'tegra-hdmi',
  kconfig: { symbols: ['DRM_TEGRA'] },
  compatible: ['nvidia,tegra20-hdmi', 'nvidia,tegra30-hdmi', 'nvidia,tegra114-hdmi', 'nvidia,tegra124-hdmi'],
  properties: [...OUTPUT_PROPERTIES, ...SUPPLIES.map((name) => `${name}-supply`)],
  unknownBinding: (node) =>
    node.children.some(({ name }) => name === 'hdmi-display')
      ? "it follows the binding of NVIDIA's own display driver"
      : undefined,

  probe(device) {
    getClock(device);
    getReset(device, 'hdmi');
    getClock(device, 'parent');
    const supplies = SUPPLIES.map((name) => getRegulator(device, name));
    const output = new Output(device, device.requireNode());
    mapRegisters(device);
    requestInterrupt(device, getInterrupt(device), () => false);
    device.pm.enable();

    // The connector's 5 V must be there before a display can say that it is.
    device.queueWork(() => supplies.forEach((supply) => supply.enable()));
    output.turnOnPanelLater((scope) => device.pm.use(scope));
  },
};
