import { boot, type Board, type BootOptions, type BootReport } from '@sdk/board';
import { DeviceError, type Device } from '@sdk/core';
import type { DeviceTree } from '@sdk/dt';

export { leftAfterShutdown } from '@sdk/demo-board/shutdown';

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
