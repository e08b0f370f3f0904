import type { BootReport, FindingReport } from '@sdk/diagnosis';
import { isPciBridge, isPciController } from '@sdk/run';
import type { Evidence, Subject } from './evidence.js';
import { few, logFinding } from './finding.js';
import { blacklisted } from './stopped.js';

/** Hosts that come up here, and of which a whole log has no word. One finding for each driver. */
export function silentDrivers(evidence: Evidence, { devices, usb }: BootReport): FindingReport[] {
  const { boot, run } = evidence;
  if (!run || !boot.isWhole) return [];
  const byDriver = new Map<string, Subject[]>();
  for (const { path, status, driver = '' } of devices) {
    const node = status === 'up' ? run.tree.find(path) : undefined;
    if (!node) continue;
    // A dual-role controller has no bus until a cable makes it a host.
    const isUsbHost =
      usb.some(({ controller }) => controller === path) && (node.string('dr_mode') ?? 'host') === 'host';
    const subject = evidence.of(node);
    const hasSpoken = subject.logged?.driver !== undefined || subject.logged?.state !== undefined;
    if (hasSpoken || !(isUsbHost || (isPciController(node) && isPciBridge(node)))) continue;
    // It has a reason to be silent.
    if (evidence.suppliersOf(subject).some((each) => each.kind === 'phy' && evidence.downStateOf(each.subject)))
      continue;
    byDriver.set(driver, [...(byDriver.get(driver) ?? []), subject]);
  }
  return [...byDriver].map(([driver, subjects]) =>
    logFinding(
      { ...subjects[0], name: few(subjects) },
      {
        id: 'log-driver-silent',
        severity: 'warning',
        says: `${subjects.length > 1 ? 'are' : 'is'} not in the log, which has a whole boot: ${driver} never ran`,
        causes: [
          ...blacklisted(evidence),
          `the kernel was built without ${driver}, or without this chip`,
          'it is a module that is not installed for this kernel, or was loaded after the log ends',
          'it waits for a supplier, which kernels before 5.19 do not log',
          'the board booted a tree in which it is disabled',
        ],
        next: "check the kernel's configuration and `lsmod`; then read /sys/kernel/debug/devices_deferred",
      },
      [boot.landmarks.get('version')?.line],
      subjects,
    ),
  );
}
