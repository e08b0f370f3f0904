import { boot, type Board, type BootOptions, type BootReport } from '@sdk/board';
import { DeviceError, type Device } from '@sdk/core';
import { leftAfterShutdown } from '@sdk/demo-board/shutdown';
import type { DeviceTree } from '@sdk/dt';

export { leftAfterShutdown };

/** A point at which a probe can fail. */
export interface Step {
  /** How many steps of any device come before it. */
  readonly position: number;
  readonly device: string;
  readonly what: string;
}

/** Each point in a boot at which a driver acquires or waits for something. */
export function stepsOf(tree: DeviceTree, options: BootOptions = {}): Step[] {
  const steps: Step[] = [];
  const onStep = (device: Device, what: string) => steps.push({ position: steps.length, device: device.name, what });
  boot(tree, { ...options, onStep });
  return steps;
}

/** Boots with an I/O error at one step. */
export function bootFailingAt(tree: DeviceTree, { position }: Step, options: BootOptions = {}): Board {
  let taken = 0;
  return boot(tree, {
    ...options,
    onStep(_device, what) {
      if (taken++ === position) throw new DeviceError('EIO', `injected failure to ${what}`);
    },
  });
}

/** Watches the nets, so that the check does not rest on the frameworks' own counts alone. */
export function netWatcher() {
  const nets = new Set<{ readonly name: string; readonly value: unknown }>();
  const running = () => [...nets].filter((net) => net.value).map((net) => net.name);
  let atPowerOn: string[] = [];
  return {
    options: {
      onSimulator: (sim: Board['sim']) =>
        sim.nets.observe((kind, net) => ['clock', 'power'].includes(kind) && nets.add(net)),
      beforeBoot: () => (atPowerOn = running()),
    },
    leftRunning: () => running().filter((name) => !atPowerOn.includes(name) && !name.startsWith('/')),
  };
}

/** What is left after a failure at one step, the report on that, and a shutdown. */
export function leftAfterFailingAt(tree: DeviceTree, step: Step, options: BootOptions = {}): string[] {
  const watcher = netWatcher();
  const board = bootFailingAt(tree, step, { ...options, ...watcher.options });
  board.report();
  return [...leftAfterShutdown(board), ...watcher.leftRunning()];
}

/** What a user is told, without what may rightly differ between two boots of one board: source lines, and who is waited for. */
export function verdictsOf({ devices, findings, usb, pci }: BootReport) {
  const sorted = (items: readonly unknown[]) => items.map((item) => JSON.stringify(item)).sort();
  return {
    devices: devices.map(({ path, status, errno }) => ({ path, status, errno })),
    findings: sorted(findings.map(({ id, severity, affects }) => ({ id, severity, affects }))),
    usb: sorted(usb),
    pci: sorted(pci),
  };
}
