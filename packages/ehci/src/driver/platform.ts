import { getClock, type Clock } from '@sdk/clock';
import { DeviceError, getInterrupt, mapRegisters, treeEdit } from '@sdk/core';
import type { Device, InterruptLine, RegisterWindow } from '@sdk/core';
import { getPhy, getPhys, type Phy } from '@sdk/phy-core';
import { getResets } from '@sdk/reset';

const MAX_CLOCKS = 4;
const BIG_ENDIAN = ['big-endian', 'big-endian-regs', 'big-endian-desc'];

/** What Linux's ehci-platform and ohci-platform both do before they touch the controller. */
export function powerUpPlatformHost(device: Device): { registers: RegisterWindow; interrupt: InterruptLine } {
  const interrupt = getInterrupt(device);
  const clocks = leadingClocks(device);
  // An EHCI controller and its companion often list the same reset.
  getResets(device, { shared: true, optional: true }).deassert();
  refuseBigEndian(device);
  for (const clock of clocks) clock.enable();
  const registers = mapRegisters(device);

  const phys = rootHubPhys(device);
  for (const phy of phys) phy.init();
  for (const phy of phys) phy.setMode('usb-host');
  for (const phy of phys) phy.powerOn();
  return { registers, interrupt };
}

function refuseBigEndian({ node }: Device): void {
  const property = BIG_ENDIAN.find((name) => node?.has(name));
  if (!node || !property) return;
  throw DeviceError.of('EINVAL', {
    id: 'usb-host-big-endian',
    message: `${node.name} has ${property}, but the controller is little-endian`,
    at: { node, property },
    fix: `remove ${property}`,
    candidates: [[treeEdit.delete(node, property)]],
  });
}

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
