import { boot } from '@sdk/board';
import { readBlob } from '@sdk/dt';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { bootFailingAt, leftAfterShutdown, stepsOf, verdictsOf } from './lifecycle.js';
import { loadBoard, mistakenBoards, workingBoards } from './test-support.js';

/** Watches the nets, so that the check does not rest on the frameworks' own counts alone. */
function netWatcher() {
  const nets = new Set();
  const running = () => [...nets].filter((net) => net.value).map((net) => net.name);
  let atPowerOn;
  return {
    options: {
      onSimulator: (sim) => sim.nets.observe((kind, net) => ['clock', 'power'].includes(kind) && nets.add(net)),
      beforeBoot: () => (atPowerOn = running()),
    },
    leftRunning: () => running().filter((name) => !atPowerOn.includes(name) && !name.startsWith('/')),
  };
}

describe.each(workingBoards)('%s', (name) => {
  const tree = loadBoard(name);

  it('boots with nothing down and nothing to report', () => {
    const { devices, findings } = boot(tree).report();
    expect(findings).toEqual([]);
    expect(devices.filter(({ status }) => status === 'failed' || status === 'deferred')).toEqual([]);
  });

  it('leaves nothing behind when every driver is removed', () => {
    const watcher = netWatcher();
    const board = boot(tree, watcher.options);
    expect(board.kernel.countsInUse.size).toBeGreaterThan(0);
    expect(leftAfterShutdown(board)).toEqual([]);
    expect(watcher.leftRunning()).toEqual([]);
  });

  it('leaves nothing behind after a failure at any step of any probe', () => {
    const steps = stepsOf(tree);
    expect(steps.length).toBeGreaterThan(10);
    for (const step of steps) {
      const watcher = netWatcher();
      const board = bootFailingAt(tree, step, watcher.options);
      expect(() => board.report()).not.toThrow();
      expect([...leftAfterShutdown(board), ...watcher.leftRunning()], `${step.device}: ${step.what}`).toEqual([]);
    }
  });

  it('comes back the same after any one driver is removed and bound again', () => {
    const board = boot(tree);
    const expected = verdictsOf(board.report());
    for (const device of [...board.kernel.devices].filter(({ node, driver }) => node && !driver.pinnedByConsumers)) {
      if (device.status !== 'bound' || !board.kernel.devices.has(device)) continue;
      board.kernel.unbind(device);
      expect(device.status).toBe('unbound');
      expect(board.report().findings.filter(({ id }) => id === 'not-a-provider')).toEqual([]);
      board.kernel.bind(device);
      board.kernel.run(2_000_000);
      expect(verdictsOf(board.report()), device.name).toEqual(expected);
    }
  });
});

describe.each([...workingBoards, ...mistakenBoards])('%s', (name) => {
  const tree = loadBoard(name);
  const expected = verdictsOf(boot(tree).report());

  it('gives the same verdicts in any probe order', () => {
    const property = fc.property(fc.infiniteStream(fc.nat()), (ranks) => {
      const probeOrder = (devices) =>
        devices
          .map((device) => ({ device, rank: ranks.next().value }))
          .sort((one, other) => one.rank - other.rank)
          .map(({ device }) => device);
      const board = boot(tree, { probeOrder });
      expect(verdictsOf(board.report())).toEqual(expected);
      expect(leftAfterShutdown(board)).toEqual([]);
    });
    fc.assert(property, { seed: 20261220, numRuns: 40 });
  });

  it('gives the same verdicts from its blob', () => {
    expect(verdictsOf(boot(readBlob(tree.toBlob())).report())).toEqual(expected);
  });
});
