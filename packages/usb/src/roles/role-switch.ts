import { Scope, type Device, type Kernel, type Service } from '@sdk/core';
import type { DtNode } from '@sdk/dt';

/** What a dual-role port is to the other end of its cable. */
export type UsbRole = 'host' | 'device';

/** What a controller does for one role of a port. */
export interface RoleFollower {
  readonly role: UsbRole;
  /** Whether the port has this role while nobody asks for another. */
  readonly isDefault: boolean;
  /** Set where the controller cannot idle, and takes this role when it is asked for none. */
  readonly standsForNone?: boolean;
  /** Runs as queued work. `scope` closes when the port leaves the role, or the driver goes. */
  enter(scope: Scope): void;
}

interface Following {
  readonly isWanted: () => boolean;
  readonly leave: () => void;
  readonly update: () => void;
}

interface RoleSwitch {
  requested: UsbRole | 'none' | undefined;
  readonly followers: Set<Following>;
}

const SWITCHES: Service<Map<DtNode, RoleSwitch>, Kernel> = { name: 'usb.role-switches', create: () => new Map() };

function switchOf(kernel: Kernel, port: DtNode): RoleSwitch {
  const switches = kernel.service(SWITCHES);
  const found = switches.get(port) ?? { requested: undefined, followers: new Set() };
  switches.set(port, found);
  return found;
}

/** For the driver of a host or device controller: serves a dual-role port whenever it has that role. */
export function followUsbRole(device: Device, port: DtNode, follower: RoleFollower): void {
  const roleSwitch = switchOf(device.kernel, port);
  let scope: Scope | undefined;
  const leave = () => {
    const failures = scope?.close() ?? [];
    scope = undefined;
    for (const { message } of failures) device.log('warning', message);
  };
  const isWanted = () => {
    const { requested } = roleSwitch;
    if (requested === 'none') return follower.standsForNone ?? false;
    return requested ? requested === follower.role : follower.isDefault;
  };
  const update = () =>
    device.queueWork(() => {
      // One controller lets go of the port before the other takes it, whichever's work runs first.
      for (const each of roleSwitch.followers) if (!each.isWanted()) each.leave();
      if (isWanted()) scope ??= Scope.attempt((opened) => follower.enter(opened));
    });

  const entry = { isWanted, leave, update };
  roleSwitch.followers.add(entry);
  device.onRelease(() => {
    roleSwitch.followers.delete(entry);
    leave();
  });
  if (isWanted()) update();
}

/** Does what a connector's driver or user space does. With `undefined`, the port goes back to its default role. */
export function setUsbRole(kernel: Kernel, port: DtNode, role: UsbRole | 'none' | undefined): void {
  const roleSwitch = switchOf(kernel, port);
  if (roleSwitch.requested === role) return;
  roleSwitch.requested = role;
  for (const { update } of roleSwitch.followers) update();
}
