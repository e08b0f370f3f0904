import { DeviceError, PowerDomain, providePowerDomains, type Device } from '@sdk/core';
import { POWER_GATE_COMMAND, SERVICE } from '../abi.js';
import { switchOf, type BpmpChannel } from './channel.js';

export function provideBpmpPowerDomains(device: Device, channel: BpmpChannel): void {
  const [lastId = 0] = channel.request(SERVICE.powerGate, [POWER_GATE_COMMAND.getMaxId, 0], 1);
  const domains = new Map<number, PowerDomain>();

  const create = (id: number) => {
    if (!channel.tryRequest(SERVICE.powerGate, [POWER_GATE_COMMAND.getState, id])) {
      // Linux takes an unknown domain for one that has not probed yet, and in the end gives up.
      throw new DeviceError('ETIMEDOUT', `it has no power domain ${id}${id > lastId ? `; its last is ${lastId}` : ''}`);
    }
    const [on, off] = switchOf((state) =>
      channel.request(SERVICE.powerGate, [POWER_GATE_COMMAND.setState, id, Number(state)]),
    );
    const domain = new PowerDomain(device, `${id} of the BPMP`, { on, off });
    domains.set(id, domain);
    return domain;
  };
  providePowerDomains(device, ({ args: [id = 0] }) => domains.get(id) ?? create(id));
}
