import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { boot, modelledChips } from '@sdk/board';
import { readBlob } from '@sdk/dt';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished } from 'vitest';
import { leftAfterFailingAt, leftAfterShutdown, netWatcher, stepsOf, verdictsOf } from './lifecycle.js';
import { chipBoardsIn, mistakenBoards, workingBoards } from './test-support.js';

const MOST_STEPS = 20;
const named = (boards) => boards.map((board) => [board.name, board]);

describe.each(named(workingBoards))('%s', (_name, { load, options }) => {
  const tree = load();

  it('boots with nothing down and nothing to report', () => {
    const { devices, findings } = boot(tree, options).report();
    expect(findings).toEqual([]);
    expect(devices.filter(({ status }) => status === 'failed' || status === 'deferred')).toEqual([]);
  });

  it('leaves nothing behind when every driver is removed', () => {
    const watcher = netWatcher();
    const board = boot(tree, { ...options, ...watcher.options });
    expect(board.kernel.countsInUse.size).toBeGreaterThan(0);
    expect(leftAfterShutdown(board)).toEqual([]);
    expect(watcher.leftRunning()).toEqual([]);
  });

  // conformance/boards/lifecycle.test.ts fails every step.
  it('leaves nothing behind after a failure at a step of a probe', () => {
    const steps = stepsOf(tree, options);
    expect(steps.length).toBeGreaterThan(0);
    for (const step of steps.filter(({ position }) => position % Math.ceil(steps.length / MOST_STEPS) === 0)) {
      expect(leftAfterFailingAt(tree, step, options), `${step.device}: ${step.what}`).toEqual([]);
    }
  });

  it('comes back the same after any one driver is removed and bound again', () => {
    const board = boot(tree, options);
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

describe.each(named([...workingBoards, ...mistakenBoards]))('%s', (_name, { load, options }) => {
  const tree = load();
  const expected = verdictsOf(boot(tree, options).report());

  it('gives the same verdicts in any probe order', () => {
    const property = fc.property(fc.infiniteStream(fc.nat()), (ranks) => {
      const probeOrder = (devices) =>
        devices
          .map((device) => ({ device, rank: ranks.next().value }))
          .sort((one, other) => one.rank - other.rank)
          .map(({ device }) => device);
      const board = boot(tree, { ...options, probeOrder });
      expect(verdictsOf(board.report())).toEqual(expected);
      expect(leftAfterShutdown(board)).toEqual([]);
    });
    fc.assert(property, { seed: 20261220, numRuns: 40 });
  });

  it('gives the same verdicts from its blob', () => {
    expect(verdictsOf(boot(readBlob(tree.toBlob()), options).report())).toEqual(expected);
  });
});

it('has a working board for every driver of every built-in chip', () => {
  const unused = new Set(modelledChips().flatMap(({ drivers }) => drivers));
  expect(unused.size).toBeGreaterThan(0);
  for (const { load, options } of workingBoards) {
    for (const { status, driver } of boot(load(), options).report().devices) if (status === 'up') unused.delete(driver);
  }
  expect([...unused]).toEqual([]);
});

it("finds a chip package's boards by itself, and boots them on its chip", async () => {
  const packages = mkdtempSync(join(import.meta.dirname, '.packages-'));
  onTestFinished(() => rmSync(packages, { recursive: true }));
  for (const folder of ['src', 'boards']) mkdirSync(join(packages, 'soc-acme', folder), { recursive: true });
  const chips = [{ name: 'acme', compatible: ['acme,soc'], subsystems: [] }];
  writeFileSync(join(packages, 'soc-acme/src/index.ts'), `export const chips = ${JSON.stringify(chips)};`);
  writeFileSync(join(packages, 'soc-acme/boards/example.dts'), '/dts-v1/; / { compatible = "acme,soc"; };');

  const boards = await chipBoardsIn(packages);
  expect(boards.map(({ load, options }) => boot(load(), options).chip.name)).toEqual(['acme']);
});
