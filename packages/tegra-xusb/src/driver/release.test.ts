import { DeviceError } from '@sdk/core';
import { describe, expect, it } from 'vitest';
import { bench } from '../test-support.js';

const leftovers = ({ kernel, sim }) => {
  kernel.shutdown();
  return { counts: [...kernel.countsInUse].map(({ name }) => name), dma: sim.memory.bytesAllocated };
};
const NOTHING = { counts: [], dma: 0 };
const isOurs = ({ driver }) => driver?.name.startsWith('tegra-');

describe.each([
  ['tegra194', 'host'],
  ['tegra234', 'peripheral'],
])('%s, with the dual-role port as %s', (chip, role) => {
  const edit = `&usb2_0 { role-switch-default-mode = "${role}"; };`;

  it('leaves nothing behind, whichever step fails', () => {
    const steps = new Set();
    const stepOf = (device, step) => `${device.name}: ${step}`;
    const clean = bench(edit, { chip, onStep: (device, step) => isOurs(device) && steps.add(stepOf(device, step)) });
    const onTheWayUp = [...steps];
    expect(onTheWayUp.length).toBeGreaterThan(50);
    expect(leftovers(clean)).toEqual(NOTHING);

    for (const failing of onTheWayUp) {
      let injected = false;
      const onStep = (device, step) => {
        if (injected || stepOf(device, step) !== failing) return;
        injected = true;
        throw new DeviceError('EIO', 'injected');
      };
      const board = bench(edit, { chip, onStep });
      expect({ failing, injected, ...leftovers(board) }).toEqual({ failing, injected: true, ...NOTHING });
    }
  });

  it('gives the same devices in the opposite probe order', () => {
    const reversed = bench(edit, { chip, probeOrder: (devices) => devices.toReversed() });
    expect(reversed.outcomes()).toBe('bound bound bound');
    expect(reversed.devices()).toEqual(bench(edit, { chip }).devices());
  });

  it('comes back after the pad controller is unbound and bound again', () => {
    const { kernel, devices, rail } = bench(edit, { chip });
    const before = devices();
    const padctl = [...kernel.devices].find(({ name }) => name.endsWith('padctl'));
    kernel.unbind(padctl);
    expect([devices(), rail('vbus0').value, rail('vbus1').value]).toEqual([[], false, false]);
    kernel.bind(padctl);
    kernel.run(2_000_000);
    expect(devices()).toEqual(before);
  });
});
