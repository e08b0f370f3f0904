import { DeviceError, getRange, Providers } from '@sdk/core';
import type { Device, Driver, Kernel, Service } from '@sdk/core';
import { BpmpChannel } from './channel.js';
import { provideBpmpClocks } from './clocks.js';
import { hspDriver } from './hsp.js';
import { provideBpmpPowerDomains } from './power-domains.js';
import { provideBpmpResets } from './resets.js';
import { sramDriver } from './sram.js';
import { fixedDoorbell, namedPages, throughDrivers, type Transport } from './transport.js';

const CHANNELS: Service<Providers<BpmpChannel>, Kernel> = {
  name: 'tegra-bpmp.channels',
  create: () => new Providers({ noun: 'BPMP', list: { property: 'nvidia,bpmp', cells: 0 }, whenUnlisted: 'ENODEV' }),
};

/** The BPMP that `property` points at, for drivers with messages of their own. Defers until it has probed. */
export function getBpmp(device: Device, property = 'nvidia,bpmp'): BpmpChannel {
  const channels = device.kernel.service(CHANNELS);
  return (channels.find(device, { optional: true }, { property, cells: 0 }) ?? channels.get(device)).item;
}

const COMPATIBLE = 'nvidia,tegra186-bpmp';

function driverOver(connect: (device: Device) => Transport, resetCount?: number): Driver {
  return {
    name: 'tegra-bpmp',
    kconfig: { symbols: ['TEGRA_BPMP'], needsChip: true },
    compatible: [COMPATIBLE],
    unknownBinding: (node) =>
      node.has('memory-region') || (node.has('reg') && !node.has('shmem'))
        ? 'its messages do not pass through the SRAM pages that shmem names'
        : undefined,
    probe(device) {
      const channel = new BpmpChannel(device, connect(device));
      provideBpmpClocks(device, channel);
      provideBpmpResets(device, channel, resetCount);
      provideBpmpPowerDomains(device, channel);
      device.kernel.service(CHANNELS).add(device, () => channel);
    },
  };
}

/** Up to L4T 32, the BPMP's own `reg` has the two pages, and its clocks and resets have nodes of their own. */
function forksUpTo32(doorbellOf?: typeof fixedDoorbell): Record<string, readonly Driver[]> {
  const bpmp: Driver = {
    name: 'tegra-bpmp',
    compatible: [COMPATIBLE],
    probe(device) {
      const pages = [getRange(device, { index: 1 }), getRange(device, { index: 2 })] as const;
      const channel = new BpmpChannel(device, { pages, doorbell: doorbellOf?.(device) });
      provideBpmpPowerDomains(device, channel);
      device.kernel.service(CHANNELS).add(device, () => channel);
    },
  };
  const clocks: Driver = {
    name: 'tegra-bpmp-clocks',
    compatible: ['nvidia,tegra18x-car', 'nvidia,tegra-bpmp-clks', 'nvidia,bpmp-resets'],
    probe(device) {
      const node = device.requireNode();
      const provider = [...device.kernel.devices].find(({ compatible }) => compatible.includes(COMPATIBLE))?.node;
      if (!provider) throw new DeviceError('ENODEV', `${node.name} has no BPMP to send its requests to`);
      const channel = device.kernel.service(CHANNELS).get(device, { from: { provider, args: [] } }).item;
      if (node.has('#clock-cells')) provideBpmpClocks(device, channel, true);
      if (node.has('#reset-cells')) provideBpmpResets(device, channel, Infinity);
    },
  };
  return { 'l4t-28': [bpmp, clocks], 'l4t-32': [bpmp, clocks] };
}

/** Provides the clocks, resets and power domains of a `BpmpModel` that stands alone, with no HSP to ring it. */
export const bpmpDriver: Driver = { ...driverOver((device) => ({ pages: namedPages(device) })), forks: forksUpTo32() };

/** Linux hands out as many resets as Tegra186 has, whichever the chip. */
const LINUX_RESETS = 193;

/** Up to L4T 35 the HSP and the SRAM have the vendor's own drivers and bindings, and are assumed. */
const NOT_IN_FORKS = { 'l4t-28': [], 'l4t-32': [], 'l4t-35': [] };

/** The drivers of a whole chip: the BPMP's, and those of the HSP and the SRAM through which it reaches the firmware. */
export const hspAndBpmpDrivers: readonly Driver[] = [
  { ...hspDriver, forks: NOT_IN_FORKS },
  { ...sramDriver, forks: NOT_IN_FORKS },
  {
    ...driverOver(throughDrivers, LINUX_RESETS),
    forks: {
      ...forksUpTo32(fixedDoorbell),
      'l4t-35': [driverOver((device) => ({ pages: namedPages(device), doorbell: fixedDoorbell(device) }))],
    },
  },
];
