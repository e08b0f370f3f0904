import type { Finding } from '@sdk/core';
import type { BootReport, Diagnosis } from '@sdk/diagnosis';

/** The same for one mistake from one boot to the next, while lines move and the wording changes. */
export const keyOf = ({ id, at }: Finding): string => [id, at?.node.path, at?.property].join(' ');

/** Errors, then warnings. */
export const problemsOf = ({ report, raised }: Diagnosis): Finding[] =>
  report.findings.flatMap((finding) => (finding.severity === 'note' ? [] : (raised.get(finding) ?? [])));

/** The problems of `after` that `before` did not have, or had in a milder form. */
export function addedProblems(before: readonly Finding[], after: Diagnosis): Finding[] {
  const known = [...before];
  const claim = (finding: Finding, isSame: (old: Finding) => boolean) => {
    const isAsBad = ({ severity }: Finding) => severity === 'error' || finding.severity !== 'error';
    const index = known.findIndex((old) => keyOf(old) === keyOf(finding) && isAsBad(old) && isSame(old));
    return index >= 0 && known.splice(index, 1).length > 0;
  };
  return problemsOf(after)
    .filter((finding) => !claim(finding, ({ message }) => message === finding.message))
    .filter((finding) => !claim(finding, () => true));
}

const RANKS = { disabled: 0, failed: 1, deferred: 1, assumed: 2, up: 3 } as const;

const enumerated = ({ usb, pci }: BootReport) => [
  ...usb.map(({ controller, port, speed }) => `${controller} ${port} ${speed}`),
  ...pci.map(({ controller, vendorId, deviceId }) => `${controller} ${vendorId} ${deviceId}`),
];

/** Whether a node was disabled, a device is worse off, or a USB or PCI device is no longer found. */
export function losesAnything(before: Diagnosis, after: Diagnosis): boolean {
  const ranks = new Map(after.report.devices.map(({ path, status }) => [path, RANKS[status]]));
  const found = new Set(enumerated(after.report));
  return (
    before.report.devices.some(({ path, status }) => (ranks.get(path) ?? 0) < RANKS[status]) ||
    enumerated(before.report).some((device) => !found.has(device)) ||
    after.tree.nodes().some((node) => !node.enabled && before.tree.find(node.path)?.enabled)
  );
}
