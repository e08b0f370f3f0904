import {
  DeviceError,
  getRange,
  mapRange,
  PowerDomain,
  providePowerDomains,
  Providers,
  ProbeDeferral,
  siteOf,
} from '@sdk/core';
import type { Device, Driver, Kernel, Service } from '@sdk/core';
import { provideResets } from '@sdk/reset';
import { POWER_GATE_COMMAND, RESET_COMMAND, SERVICE } from '../registers.js';
import { BpmpChannel, switchOf } from './channel.js';
import { provideBpmpClocks } from './clocks.js';

const CHANNELS: Service<Providers<BpmpChannel>, Kernel> = {
  name: 'tegra-bpmp.channels',
  create: () => new Providers({ noun: 'BPMP', list: { property: 'nvidia,bpmp', cells: 0 }, whenUnlisted: 'ENODEV' }),
};

/** The BPMP that `property` points at, for drivers with messages of their own. Defers until it has probed. */
export function getBpmp(device: Device, property = 'nvidia,bpmp'): BpmpChannel {
  const channels = device.kernel.service(CHANNELS);
  return (channels.find(device, { optional: true }, { property, cells: 0 }) ?? channels.get(device)).item;
}

function ping(channel: BpmpChannel): void {
  const [echo] = channel.request(SERVICE.ping, [1], 1);
  if (echo !== 2) throw new DeviceError('EIO', 'the BPMP answers a ping with nonsense');
}

const COMPATIBLE = 'nvidia,tegra186-bpmp';

/** Up to L4T 32, the BPMP's own `reg` has the two pages, and its clocks and resets have nodes of their own. */
const L4T_32: readonly Driver[] = [
  {
    name: 'tegra-bpmp',
    compatible: [COMPATIBLE],
    probe(device) {
      const channel = new BpmpChannel(device, (_, page) => mapRange(device, getRange(device, { index: page + 1 })));
      ping(channel);
      provideBpmpPowerDomains(device, channel);
      device.kernel.service(CHANNELS).add(device, () => channel);
    },
  },
  {
    name: 'tegra-bpmp-clocks',
    compatible: ['nvidia,tegra18x-car', 'nvidia,tegra-bpmp-clks', 'nvidia,bpmp-resets'],
    probe(device) {
      const node = device.requireNode();
      const provider = [...device.kernel.devices].find(({ compatible }) => compatible.includes(COMPATIBLE))?.node;
      if (!provider) throw new DeviceError('ENODEV', `${node.name} has no BPMP to send its requests to`);
      const channel = device.kernel.service(CHANNELS).get(device, { from: { provider, args: [] } }).item;
      if (node.has('#clock-cells')) provideBpmpClocks(device, channel, true);
      if (node.has('#reset-cells')) provideBpmpResets(device, channel, true);
    },
  },
];

/** Provides the clocks, resets and power domains of Tegra186 and later. */
export const bpmpDriver: Driver = {
  name: 'tegra-bpmp',
  compatible: [COMPATIBLE],
  forks: { 'l4t-28': L4T_32, 'l4t-32': L4T_32 },
  unknownBinding: (node) =>
    node.has('memory-region') || (node.has('reg') && !node.has('shmem'))
      ? 'its messages do not pass through the SRAM pages that shmem names'
      : undefined,
  probe(device) {
    awaitDoorbell(device);
    const channel = new BpmpChannel(device);
    ping(channel);
    provideBpmpClocks(device, channel);
    provideBpmpResets(device, channel);
    provideBpmpPowerDomains(device, channel);
    device.kernel.service(CHANNELS).add(device, () => channel);
  },
};

/** The doorbell that announces each message is not modelled, but the BPMP cannot probe without its driver. */
function awaitDoorbell(device: Device): void {
  const node = device.requireNode();
  const { topology } = device.kernel;
  const doorbell = topology.linksOf(node).find(({ property }) => property === 'mboxes');
  if (doorbell && topology.disabledAncestorOf(doorbell.provider)) {
    throw new ProbeDeferral({ supplier: doorbell.provider, noun: doorbell.noun, via: siteOf(node, doorbell) });
  }
}

function provideBpmpResets(device: Device, channel: BpmpChannel, hasMore = false): void {
  const [lastId = 0] = channel.request(SERVICE.reset, [RESET_COMMAND.getMaxId, 0], 1);
  const command = (name: keyof typeof RESET_COMMAND) => (id: number) =>
    channel.request(SERVICE.reset, [RESET_COMMAND[name], id]);
  provideResets(device, {
    count: hasMore ? undefined : lastId + 1,
    assert: command('assert'),
    deassert: command('deassert'),
    pulse: command('pulse'),
  });
}

function provideBpmpPowerDomains(device: Device, channel: BpmpChannel): void {
  const [lastId = 0] = channel.request(SERVICE.powerGate, [POWER_GATE_COMMAND.getMaxId, 0], 1);
  const domains = Array.from({ length: lastId + 1 }, (_, id) => {
    const [on, off] = switchOf((state) =>
      channel.request(SERVICE.powerGate, [POWER_GATE_COMMAND.setState, id, Number(state)]),
    );
    return new PowerDomain(device, `${id} of the BPMP`, { on, off });
  });
  providePowerDomains(device, ({ args: [id = 0] }) => {
    const domain = domains[id];
    // Linux takes an unknown domain for one that has not probed yet, and in the end gives up.
    if (!domain) throw new DeviceError('ETIMEDOUT', `it has no power domain ${id}; its last is ${lastId}`);
    return domain;
  });
}
