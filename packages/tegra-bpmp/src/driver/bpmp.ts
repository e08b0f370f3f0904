import { DeviceError, PowerDomain, providePowerDomains, Providers, ProbeDeferral, siteOf } from '@sdk/core';
import type { Device, Driver, Kernel, Service } from '@sdk/core';
import { provideResets } from '@sdk/reset';
import { POWER_GATE_COMMAND, RESET_COMMAND, SERVICE } from '../registers.js';
import { BpmpChannel, switchOf } from './channel.js';
import { provideBpmpClocks } from './clocks.js';

const CHANNELS: Service<Providers<BpmpChannel>, Kernel> = {
  name: 'tegra-bpmp.channels',
  create: () => new Providers({ noun: 'BPMP', list: { property: 'nvidia,bpmp', cells: 0 }, whenUnlisted: 'ENODEV' }),
};

/** The BPMP that `nvidia,bpmp` points at, for drivers with messages of their own. Defers until it has probed. */
export function getBpmp(device: Device): BpmpChannel {
  return device.kernel.service(CHANNELS).get(device).item;
}

/** Provides the clocks, resets and power domains of Tegra186 and later. */
export const bpmpDriver: Driver = {
  name: 'tegra-bpmp',
  compatible: ['nvidia,tegra186-bpmp'],
  unknownBinding: (node) =>
    node.has('memory-region') || (node.has('reg') && !node.has('shmem'))
      ? 'its messages do not pass through the SRAM pages that shmem names'
      : undefined,
  probe(device) {
    awaitDoorbell(device);
    const channel = new BpmpChannel(device);
    const [echo] = channel.request(SERVICE.ping, [1], 1);
    if (echo !== 2) throw new DeviceError('EIO', 'the BPMP answers a ping with nonsense');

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

function provideBpmpResets(device: Device, channel: BpmpChannel): void {
  const [lastId = 0] = channel.request(SERVICE.reset, [RESET_COMMAND.getMaxId, 0], 1);
  const command = (name: keyof typeof RESET_COMMAND) => (id: number) =>
    channel.request(SERVICE.reset, [RESET_COMMAND[name], id]);
  provideResets(device, {
    count: lastId + 1,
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
