import { getClock } from '@sdk/clock';
import { DeviceError, treeEdit, type Device, type Driver } from '@sdk/core';
import { provideExternalMemory } from '@sdk/memory-controller/tegra';
import { getBpmp } from '@sdk/tegra-bpmp';

const BPMP = 'nvidia,bpmp';

/** The external memory controller from Tegra186 on. The BPMP runs it, so its driver maps no register. */
export const emcDriver: Driver = {
  name: 'tegra186-emc',
  kconfig: { symbols: ['TEGRA_MC'], needsChip: true },
  compatible: ['nvidia,tegra186-emc', 'nvidia,tegra194-emc', 'nvidia,tegra234-emc'],
  probe(device) {
    requireBpmp(device);
    getClock(device, 'emc');
    provideExternalMemory(device);
  },
};

/** Linux takes a phandle that leads nowhere for one that is not there. */
function requireBpmp(device: Device): void {
  const node = device.requireNode();
  const [phandle] = node.cells(BPMP) ?? [];
  const named = phandle === undefined ? undefined : node.tree.byPhandle(phandle);
  if (named) {
    const owner = device.kernel.topology.ownerOf(named);
    if (owner?.node === named && owner.status !== 'disabled') return void getBpmp(device);
    const missing = { supplier: named, noun: 'BPMP', via: { node, property: BPMP } };
    throw new DeviceError('ENODEV', `${named.name} is no device`, { missing });
  }
  const bpmp = [...device.kernel.devices].find(({ compatible }) => compatible.includes('nvidia,tegra186-bpmp'))?.node;
  throw DeviceError.of('ENOENT', {
    id: 'resource-not-listed',
    message: `${device.driver?.name} needs ${BPMP}, which in ${node.name} ${node.has(BPMP) ? 'names no node' : 'is missing'}`,
    at: { node, property: BPMP },
    fix: `set ${BPMP} = <&bpmp>`,
    candidates: bpmp ? [[treeEdit.set(node, BPMP, [bpmp])]] : [],
  });
}
