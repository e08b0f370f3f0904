import { claimRange, DeviceError, mapRange, type Device, type Driver, type Scope } from '@sdk/core';
import { getPhy, getPhys, type Phy } from '@sdk/phy-core';
import { addXhciHost } from '@sdk/xhci';
import { XHCI_SIZE } from '../registers.js';
import type { Core } from './core.js';
import { findInterrupt } from './resources.js';

/** Linux's USB core starts every PHY of a host that has none named `usb2-phy`, so misnamed ones work in this role. */
function unnamedPhys(device: Device): Phy[] {
  try {
    getPhy(device, 'usb2-phy').put();
    return [];
  } catch (error) {
    if (!DeviceError.is(error)) throw error;
    return getPhys(device);
  }
}

/** Runs the xHCI controller until `scope` closes. As in Linux it is a device of its own, whose failure leaves the core bound. */
export function startHost(core: Core, scope: Scope): void {
  const { device } = core;
  const interrupt = findInterrupt(device, 'host');
  const range = { ...core.range, size: BigInt(XHCI_SIZE) };
  core.setPhyMode('usb-host');

  const driver: Driver = {
    name: 'xhci-hcd',
    attachesOwnPowerDomains: true,
    probe(xhci) {
      claimRange(xhci, range);
      const phys = unnamedPhys(xhci);
      for (const phy of phys) phy.init();
      for (const phy of phys) phy.powerOn();
      addXhciHost(xhci, { registers: mapRange(xhci, range), interrupt: interrupt() });
    },
  };
  const xhci = device.kernel.addDevice({ name: `${device.name}.xhci`, parent: device, node: device.node, driver });
  scope.defer(() => device.kernel.removeDevice(xhci));
}
