import { DeviceError, treeEdit, type Driver } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { isI2cBus, isPopulated } from './tree/queries.js';

/** Their drivers bind only to a device that Linux made of the node. A clock, say, is found wherever it stands. */
const NEEDING_A_DEVICE = new Set([
  ...['regulator-fixed', 'regulator-gpio', 'pwm-regulator', 'pwm-fan', 'gpio-fan', 'pwm-backlight', 'pwm-leds'],
  ...['gpio-leds', 'gpio-keys', 'gpio-keys-polled', 'i2c-gpio', 'i2c-mux-gpio', 'usb-nop-xceiv'],
  ...['gpio-usb-b-connector', 'linux,extcon-usb-gpio'],
]);

/** Whether the node is no part of any chip, and so loses nothing by standing on its own. */
export const standsAlone = ({ compatible }: DtNode): boolean => compatible.some((name) => NEEDING_A_DEVICE.has(name));

/** The node above that stops Linux on its way down from the root: a mere folder, or an I2C bus. */
function barrierAbove(node: DtNode): DtNode | undefined {
  const { parent } = node;
  if (!parent || isPopulated(parent) || !standsAlone(node)) return undefined;
  if (isI2cBus(parent)) return parent;
  for (let group = parent; group.parent && group.compatible.length === 0; group = group.parent) {
    // The fragments of an overlay are not where their nodes will stand.
    if (/^_+overlay_+$/.test(group.name)) return undefined;
    // Under a device, it is for that device's driver to say what becomes of the nodes.
    if (isPopulated(group.parent)) return group.path === '/firmware' ? undefined : group;
  }
  return undefined;
}

/** The driver of a node that Linux never makes a device of, or undefined for any other node. */
export function unreachedDriver(node: DtNode): Driver | undefined {
  const barrier = barrierAbove(node);
  if (!barrier) return undefined;
  const finding = !isI2cBus(barrier)
    ? {
        message: `${barrier.name} has no compatible, so Linux makes no devices of the nodes under it`,
        at: { node: barrier, property: 'compatible' },
        related: [{ at: { node, property: 'compatible' }, message: `so ${node.name} never probes` }],
        fix:
          barrier === node.parent
            ? `move them up beside ${barrier.name}, or give it compatible = "simple-bus"`
            : `move them up beside ${barrier.name}`,
        candidates: [[treeEdit.set(barrier, 'compatible', 'simple-bus')]],
      }
    : {
        message: `${node.name} is no I2C chip, so it never probes under ${barrier.name}`,
        at: { node },
        fix: `move ${node.name} to the root`,
      };
  return {
    name: 'none',
    attachesOwnPowerDomains: true,
    probe() {
      throw DeviceError.of('ENODEV', { id: 'node-unreached', ...finding });
    },
  };
}
