import { getClock, type Clock } from '@sdk/clock';
import { DeviceError, getInterrupt, mapRegisters, type Device, type Driver } from '@sdk/core';
import { getPhy, getPhys, type Phy } from '@sdk/phy-core';
import { getResets } from '@sdk/reset';
import { addEhciHost } from './controller.js';

const MAX_CLOCKS = 4;

/**
 * Linux's ehci-platform, for a controller that needs no glue. It takes one register range and one interrupt, and
 * whichever clocks, resets and PHYs are listed.
 */
export const genericEhciDriver: Driver = {
  name: 'generic-ehci',
  kconfig: { symbols: ['USB_EHCI_HCD_PLATFORM'] },
  compatible: ['generic-ehci'],
  probe(device) {
    const interrupt = getInterrupt(device);
    const clocks = leadingClocks(device);
    // An EHCI controller and its companion often list the same reset.
    getResets(device, { shared: true, optional: true }).deassert();
    for (const clock of clocks) clock.enable();
    const registers = mapRegisters(device);

    const phys = rootHubPhys(device);
    for (const phy of phys) phy.init();
    for (const phy of phys) phy.setMode('usb-host');
    for (const phy of phys) phy.powerOn();
    addEhciHost(device, { registers, interrupt });
  },
};

/** A clock that is unavailable ends the list without failing the probe, so those after it stay off too. */
function leadingClocks(device: Device): Clock[] {
  const clocks: Clock[] = [];
  try {
    while (clocks.length < MAX_CLOCKS) {
      const clock = getClock(device, { index: clocks.length, optional: true });
      if (!clock) break;
      clocks.push(clock);
    }
  } catch (error) {
    if (!DeviceError.is(error) || error.errno === 'EPROBE_DEFER') throw error;
    device.log('warning', error.message);
    if (error.finding) device.report(error.finding);
  }
  return clocks;
}

/** The PHY named `usb2-phy` alone, if it is available; otherwise all of them. */
function rootHubPhys(device: Device): Phy[] {
  try {
    return [getPhy(device, 'usb2-phy')];
  } catch (error) {
    if (!DeviceError.is(error)) throw error;
    return getPhys(device);
  }
}
