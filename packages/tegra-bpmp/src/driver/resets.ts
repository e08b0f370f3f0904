import { DeviceError, type Device } from '@sdk/core';
import { provideResets } from '@sdk/reset';
import { RESET_COMMAND, SERVICE } from '../abi.js';
import type { BpmpChannel } from './channel.js';

/**
 * Hands out `count` resets, or else as many as the firmware has. Infinity is for a vendor's firmware, which numbers
 * resets past those that are modelled.
 */
export function provideBpmpResets(device: Device, channel: BpmpChannel, count?: number): void {
  const [lastId = 0] = channel.request(SERVICE.reset, [RESET_COMMAND.getMaxId, 0], 1);
  const command = (name: keyof typeof RESET_COMMAND) => (id: number) => {
    if (!channel.tryRequest(SERVICE.reset, [RESET_COMMAND[name], id])) {
      throw new DeviceError('EINVAL', `the BPMP refuses to ${name} reset ${id}`);
    }
  };
  provideResets(device, {
    translate([id = 0]) {
      if (id < (count ?? lastId + 1)) return id;
      throw new DeviceError('EINVAL', `it has no reset ${id}; its last is ${lastId}`);
    },
    onRequest(id, { consumer, site }) {
      if (id <= lastId || count === Infinity) return;
      consumer.report({
        id: 'bad-specifier',
        severity: 'error',
        message: `the BPMP has no reset ${id}; its last is ${lastId}. Linux hands it out, and each use of it fails`,
        at: site,
        fix: "use a reset macro from this chip's dt-bindings header",
      });
    },
    assert: command('assert'),
    deassert: command('deassert'),
    pulse: command('pulse'),
  });
}
