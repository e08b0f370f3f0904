import { DeviceError, treeEdit, type Device, type Driver } from '@sdk/core';

const IN_SYSCONS = /^rockchip,rk35[68]8-(usb2phy|power-controller)$/;
const POPULATED = ['simple-mfd', 'simple-bus'];

/** A PHY or power controller inside a syscon becomes a device only if that is a `simple-mfd` too. */
export function replaceDriver({ node }: Device, driver: Driver): Driver | undefined {
  const parent = node?.parent;
  if (!parent?.parent || driver.isMissing || !node?.compatible.some((name) => IN_SYSCONS.test(name))) return undefined;
  if (parent.compatible.some((name) => POPULATED.includes(name))) return undefined;
  return {
    name: 'none',
    isMissing: true,
    attachesOwnPowerDomains: true,
    probe() {
      throw DeviceError.of('ENODEV', {
        id: 'rockchip-syscon-not-populated',
        message: `${parent.name} is not compatible with "simple-mfd", so Linux makes no device of ${node.name} under it`,
        at: { node: parent, property: 'compatible' },
        fix: 'add "simple-mfd" to the end of compatible',
        candidates: [[treeEdit.append(parent, 'compatible', 'simple-mfd')]],
      });
    },
  };
}
