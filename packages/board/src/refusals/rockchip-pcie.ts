import { DeviceError } from '@sdk/core';
import type { DtNode } from '@sdk/dt';

const LANES = [0, 1, 2, 3].map((lane) => `pcie-phy-${lane}`);

/** The driver takes one PHY for the whole link, or one for each of the four lanes, however narrow the link is. */
export function rk3399PcieRefusal(node: DtNode): DeviceError | undefined {
  const names = node.strings('phy-names') ?? [];
  const lacking = names.includes('pcie-phy') ? undefined : LANES.find((name) => !names.includes(name));
  if (lacking === undefined) return undefined;
  return DeviceError.of('ENODEV', {
    id: 'resource-not-listed',
    message: `${node.name} asks for the PHY "${lacking}" whatever num-lanes says, and fails with ENODEV without it`,
    at: { node, property: 'phy-names' },
    fix: 'list all four lanes in phys and phy-names, and narrow the link with num-lanes alone',
  });
}
