import { DeviceError, requestInterrupt, type Device, type Finding, type Scope } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { followUsbRole, type UsbRole } from '@sdk/usb';
import { askedModeOf, defaultRoleOf, modeOf, ROLE_SWITCH } from '../binding.js';
import { OSTS } from '../registers.js';
import type { Core } from './core.js';
import { Gadget } from './gadget/controller.js';
import { startHost } from './host.js';
import { hostUnsensed, modeUnsupported, roleSwitchUnused, roleUnchosen } from './mistakes.js';
import { findInterrupt } from './resources.js';

function claimOtgInterrupt(device: Device): void {
  const interrupt = findInterrupt(device, 'otg');
  try {
    // No OTG event is enabled: the ID pin is read once.
    requestInterrupt(device, interrupt(), () => false, { shared: true });
  } catch (error) {
    throw DeviceError.is(error) ? new DeviceError('ENODEV', error.message, error) : error;
  }
}

/** Gives the core its one role, or has it follow whatever chooses between the two. */
export function startRoles(core: Core, node: DtNode, hasExtcon: boolean): void {
  const { device } = core;
  const report = (finding: Finding | undefined) => finding && device.report(finding);
  const mode = modeOf(node, core.built);
  if (mode !== askedModeOf(node) && askedModeOf(node) !== 'otg') report(modeUnsupported(node, mode));
  if (mode !== 'otg') report(roleSwitchUnused(node, mode));

  const gadget = mode === 'host' ? undefined : new Gadget(core);
  const run = (role: UsbRole, scope: Scope) => (role === 'host' ? startHost(core, scope) : gadget?.start(scope));
  const take = (role: UsbRole, scope: Scope) => {
    core.setCapability(role);
    run(role, scope);
  };
  if (mode !== 'otg') return take(mode === 'host' ? 'host' : 'device', device.scope);

  if (hasExtcon || node.has(ROLE_SWITCH)) {
    report(hostUnsensed(device, node));
    for (const role of ['host', 'device'] as const) {
      const isDefault = role === defaultRoleOf(node);
      followUsbRole(device, node, { role, isDefault, standsForNone: isDefault, enter: (scope) => take(role, scope) });
    }
  } else if (core.hasOtgBlock) {
    claimOtgInterrupt(device);
    core.setCapability('otg');
    const role = core.regs.read(OSTS).isIdHigh ? 'device' : 'host';
    if (role === 'device') report(roleUnchosen(node, 'its OTG block sees no ID pin'));
    device.queueWork(() => run(role, device.scope));
  } else {
    report(roleUnchosen(node, 'Linux forces it to be a peripheral'));
    take('device', device.scope);
  }
}
