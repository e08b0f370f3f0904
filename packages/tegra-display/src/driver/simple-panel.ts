import { DeviceError, driverWithVariants, UseCount, type Device, type Driver } from '@sdk/core';
import { getGpio } from '@sdk/gpio';
import { getRegulator } from '@sdk/regulator';
import { getBacklight } from './backlight.js';
import { getDsiPeripheral, isOnDsiHost } from './dsi.js';
import { getI2cBus } from './i2c-bus.js';
import { missingSupply } from './missing-supply.js';
import { panelModes, type DisplayMode } from './modes.js';
import { providePanel, type Panel } from './panel.js';

/** Spellings from old bindings that no driver of Linux matches, and the ones that it does. */
const RENAMED: Readonly<Record<string, string>> = { 'chunghwa,claa101wb03': 'chunghwa,claa101wb01' };

/** Panels that need only a supply, an enable line and a backlight, which come on in that order. */
export const simplePanelDriver: Driver = driverWithVariants({
  name: 'panel-simple',
  kconfig: { symbols: ['DRM_PANEL_SIMPLE'] },
  variants: panelModes,
  properties: ['power-supply', 'enable-gpios', 'backlight', 'ddc-i2c-bus'],
  // A fallback such as panel-lvds gives the node to another driver.
  unknownBinding: ({ compatible }) =>
    compatible.some((name) => name.startsWith('panel-')) ? 'it follows a generic panel binding' : undefined,
  audit: (device) => missingSupply(device.requireNode(), 'power'),
  probe,
});

function probe(device: Device, mode: DisplayMode): void {
  refuseOldSpelling(device);
  const link = isOnDsiHost(device) ? getDsiPeripheral(device, { firstChannelOnly: true }) : undefined;
  const supply = getRegulator(device, 'power');
  const enable = getGpio(device, { name: 'enable', optional: true, initial: 'inactive' });
  getI2cBus(device, device.requireNode(), 'ddc-i2c-bus');
  const backlight = getBacklight(device);

  const users = new UseCount(device.kernel, `panel ${device.name}`, {
    start(scope) {
      supply.use(scope);
      enable?.set(true);
      scope.defer(() => enable?.set(false));
      backlight?.use(scope);
    },
  });
  const panel: Panel = { modes: [mode], turnOn: (scope) => void users.use(scope) };
  providePanel(device, panel);
  link?.attach(panel);
}

function refuseOldSpelling(device: Device): void {
  const known = device.compatible.filter((name) => Object.hasOwn(panelModes, name));
  const [old = ''] = known;
  if (!known.every((name) => Object.hasOwn(RENAMED, name))) return;
  throw DeviceError.of('ENODEV', {
    id: 'panel-compatible-renamed',
    message: `no driver of Linux matches ${old}, so this panel never comes up`,
    at: { node: device.requireNode(), property: 'compatible' },
    fix: `add "${RENAMED[old]}", which has the same mode, to compatible`,
  });
}
