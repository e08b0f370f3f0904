// Linux's older USB PHYs, which have one operation and are found by a plain phandle, whatever their `#phy-cells`.
import { Providers, UseCount, type Device, type Kernel, type Scope, type Service } from '@sdk/core';
import type { DtNode } from '@sdk/dt';

const TRANSCEIVERS: Service<Providers<UseCount>, Kernel> = {
  name: 'phy.transceivers',
  create: () => new Providers({ noun: 'PHY', list: { property: 'phys', cells: 0 }, whenUnlisted: 'ENODEV' }),
};

/** Offers the device as a transceiver. `start` runs for its first user, and the scope closes after the last. */
export function provideTransceiver(device: Device, start: (scope: Scope) => void): UseCount {
  const users = new UseCount(device.kernel, `transceiver ${device.name}`, { start });
  device.kernel.service(TRANSCEIVERS).add(device, () => users);
  return users;
}

/** The transceiver that a property names (`phys` unless given), or that of a node. Defers until it has probed. */
export function getTransceiver(device: Device, from: string | DtNode = 'phys'): UseCount {
  const transceivers = device.kernel.service(TRANSCEIVERS);
  if (typeof from !== 'string') return transceivers.get(device, { from: { provider: from, args: [] } }).item;
  return (transceivers.find(device, {}, { property: from, cells: 0 }) as { item: UseCount }).item;
}
