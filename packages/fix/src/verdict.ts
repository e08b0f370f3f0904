import type { Finding } from '@sdk/core';
import type { BootReport, Diagnosis } from '@sdk/diagnosis';

/** The same for one mistake from one boot to the next, while lines move and the wording changes. */
export const keyOf = ({ id, at }: Finding): string => [id, at?.node.path, at?.property].join(' ');

/** Errors, then warnings, whether or not the report shows them. */
export const problemsOf = ({ raised }: Diagnosis): Finding[] =>
  ['error', 'warning'].flatMap((kind) => [...raised.values()].filter(({ severity }) => severity === kind));

export const stillHas = (diagnosis: Diagnosis, finding: Finding): boolean =>
  problemsOf(diagnosis).some((other) => keyOf(other) === keyOf(finding) && other.message === finding.message);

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

/** Ports and addresses are left out: a device moves to another port when its SuperSpeed lane starts to work. */
const enumerated = ({ usb, pci }: BootReport) => [
  ...usb.map(({ controller }) => controller),
  ...usb.filter(({ speed }) => speed.startsWith('super')).map(({ controller }) => `${controller} super`),
  ...pci.map(({ controller }) => controller),
];

const countOf = (item: string, list: readonly string[]) => list.filter((each) => each === item).length;

/** Whether a node was disabled, a device is worse off, or a USB or PCI device is no longer found. */
export function losesAnything(before: Diagnosis, after: Diagnosis): boolean {
  const ranks = new Map(after.report.devices.map(({ path, status }) => [path, RANKS[status]]));
  const [had, has] = [enumerated(before.report), enumerated(after.report)];
  return (
    before.report.devices.some(({ path, status }) => (ranks.get(path) ?? 0) < RANKS[status]) ||
    had.some((device) => countOf(device, has) < countOf(device, had)) ||
    after.tree.nodes().some((node) => !node.enabled && before.tree.find(node.path)?.enabled)
  );
}
