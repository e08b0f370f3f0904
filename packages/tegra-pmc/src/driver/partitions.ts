// Up to L4T 32, a power partition is a node with a `partition-id`, which drivers find whatever its status.
import { DeviceError, getPowerDomain, type Device, type Kernel, type PowerDomain, type Service } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { getReset } from '@sdk/reset';
import { POWER_GATE } from '../variants.js';
import { getPowerGate } from './pmc.js';

const ID = 'partition-id';

/** The kernel knows by itself which of Tegra210's resets goes with each of these gates. */
const RESETS = new Map<number, number>([
  [POWER_GATE.xusba, 156],
  [POWER_GATE.xusbb, 95],
  [POWER_GATE.xusbc, 89],
]);

/** Two controllers may share a partition, so the PMC owns each. */
const GATES: Service<Map<number, PowerDomain>, Kernel> = { name: 'tegra-pmc.partitions', create: () => new Map() };

const deviceOf = ({ devices }: Kernel, pattern: RegExp) =>
  [...devices].find(({ compatible }) => compatible.some((name) => pattern.test(name)));

/** The partition that a node such as "nvidia,tegra186-xusba-pd" stands for, which the BPMP or else the PMC switches. */
export function getPartition(device: Device, node: DtNode): PowerDomain {
  const { kernel } = device;
  const id = node.u32(ID);
  if (id === undefined) {
    throw DeviceError.of('EINVAL', {
      id: 'resource-not-listed',
      message: `${node.name} has no ${ID}, so ${device.name} cannot be powered`,
      at: { node, property: ID },
      fix: `restore ${ID}, as in the chip's .dtsi`,
    });
  }
  const bpmp = deviceOf(kernel, /^nvidia,tegra186-bpmp$/)?.node;
  if (bpmp) return getPowerDomain(device, { from: { provider: bpmp, args: [id] } });

  const own = getPowerGate(device, id);
  const [pmc, car, reset] = [
    deviceOf(kernel, /^nvidia,tegra210-pmc$/),
    deviceOf(kernel, /^nvidia,tegra210-car$/)?.node,
    RESETS.get(id),
  ];
  if (!pmc || !car || reset === undefined) return own;
  const gates = kernel.service(GATES);
  const known = gates.get(id);
  if (known) return known;
  const gate = getPowerGate(pmc, id, { reset: getReset(pmc, { from: { provider: car, args: [reset] } }) });
  gates.set(id, gate);
  pmc.onRelease(() => gates.delete(id));
  return gate;
}
