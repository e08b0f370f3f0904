import type { Device } from '@sdk/core';
import { provideResets } from '@sdk/reset';
import { RESET_COMMAND, SERVICE } from '../abi.js';
import type { BpmpChannel } from './channel.js';

/** `hasMore` is for a vendor's firmware, which numbers resets past those that are modelled. */
export function provideBpmpResets(device: Device, channel: BpmpChannel, hasMore = false): void {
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
