import { addChipIdea, auditChipIdea, CHIPIDEA_PROPERTIES } from '@sdk/chipidea';
import { getClock, type Clock } from '@sdk/clock';
import { DeviceError, type Device, type Driver, type UseCount } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { getTransceiver } from '@sdk/phy-core';
import { getRegulator } from '@sdk/regulator';
import { isNoOp, PHY_PROPERTIES, phyPropertyOf, USBMISC } from './binding.js';
import { auditPort, hsicStateMissing, noPhyAtAll, vbusTaken } from './mistakes.js';
import { getUsbmisc } from './usbmisc-driver.js';

function clocksOf(device: Device): Clock[] {
  if (device.node?.strings('clock-names')?.includes('ipg'))
    return ['ipg', 'ahb', 'per'].map((name) => getClock(device, name));
  return [getClock(device), getClock(device, { name: 'usb_wakeup', optional: true }) ?? []].flat();
}

/** Where the node names no enabled PHY, Linux takes whichever registered first, as a no-op one does. */
function anyPhy(device: Device, node: DtNode): UseCount {
  const enabled = (node.tree.nodesByProperty().get('compatible') ?? []).filter((each) => each.enabled);
  const first = enabled.find(isNoOp) ?? enabled.find(({ compatible }) => compatible.includes('fsl,imx6q-usbphy'));
  if (!first) throw noPhyAtAll(node);
  device.log('warning', `it names no enabled PHY, and gets ${first.name}`);
  return getTransceiver(device, first);
}

/** The strobe pad is pulled down while idle and up once the port runs, so a port with pin states needs both. */
function prepareHsic(device: Device, node: DtNode): void {
  getRegulator(device, { name: 'hsic', optional: true })?.enable();
  const missing = ['idle', 'active'].find((state) => !node.strings('pinctrl-names')?.includes(state));
  if (node.has('pinctrl-0') && missing) throw DeviceError.of('ENODEV', hsicStateMissing(node, missing));
}

function probe(device: Device): void {
  const node = device.requireNode();
  const configurePort = getUsbmisc(device);
  if (configurePort && node.string('phy_type') === 'hsic') prepareHsic(device, node);
  for (const clock of clocksOf(device)) clock.enable();
  const property = phyPropertyOf(node);
  const phy = property === undefined ? undefined : getTransceiver(device, property);
  configurePort?.(node);
  const clash = vbusTaken(node);
  if (clash) throw DeviceError.of('EPERM', clash);
  addChipIdea(device, { startPhy: () => void (phy ?? anyPhy(device, node)).use(device.scope) });
}

/** Linux's ci_hdrc_imx, with the ChipIdea core that it adds. */
export const imxUsbDriver: Driver = {
  name: 'imx_usb',
  kconfig: { symbols: ['USB_CHIPIDEA_IMX'] },
  compatible: ['fsl,imx6q-usb', 'fsl,imx7d-usb', 'fsl,imx27-usb'],
  properties: [
    ...CHIPIDEA_PROPERTIES,
    ...[...PHY_PROPERTIES, USBMISC.property, 'external-vbus-divider', 'power-active-high'],
    ...['disable-over-current', 'over-current-active-high', 'over-current-active-low'],
    ...['samsung,picophy-pre-emp-curr-control', 'samsung,picophy-dc-vol-level-adjust'],
    'fsl,picophy-rise-fall-time-adjust',
  ],
  probe,
  audit: (device) => [...auditChipIdea(device), ...auditPort(device.requireNode())],
  logMessages: () => import('./log-messages.js'),
};
