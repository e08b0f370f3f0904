// The BPMP keeps no count of users, so a controller that gives another's ID switches that one's lanes off too.
import type { Device, Kernel, Scope, Service } from '@sdk/core';

interface UphyUsers {
  /** The controllers that are powered, with the ID that each gave. */
  readonly ids: Map<Device, number>;
  /** For each controller, those that were running when it switched their lanes off. */
  readonly cutOff: Map<Device, Device[]>;
}

const USERS: Service<UphyUsers, Kernel> = {
  name: 'pcie-dwc.uphy-users',
  create: () => ({ ids: new Map(), cutOff: new Map() }),
};

/** For the audit: notes that `device` has the lanes of controller `id` on until `scope` closes. */
export function noteUphyUser(device: Device, id: number, scope: Scope): void {
  const { ids, cutOff } = device.kernel.service(USERS);
  ids.set(device, id);
  scope.defer(() => {
    ids.delete(device);
    cutOff.set(
      device,
      [...ids.keys()].filter((other) => ids.get(other) === id),
    );
  });
}

export const cutOffBy = (device: Device): readonly Device[] => device.kernel.service(USERS).cutOff.get(device) ?? [];
