// The controller's own interrupts, which Linux counts and chains to, but never requests.
import { DeviceError, getInterrupt, listOf, resolveInterrupt, type Device, type InterruptLine } from '@sdk/core';
import { interruptAt } from '@sdk/dt';

const LEVEL_HIGH = 4;

/** Undefined where the list ends, or cannot be mapped. A trigger that the GIC refuses leaves the line as it was. */
function parentAt(device: Device, index: number): InterruptLine | undefined {
  try {
    return getInterrupt(device, { index, optional: true });
  } catch (error) {
    const { node } = device;
    if (!node || !DeviceError.is(error) || !error.finding || error.errno === 'EPROBE_DEFER') throw error;
    device.report({ ...error.finding, severity: 'warning', affects: [node] });
    const entry = error.errno === 'EINVAL' ? interruptAt(node, index) : undefined;
    return entry && resolveInterrupt(device, node, { ...entry, args: entry.args.with(-1, LEVEL_HIGH) });
  }
}

/** The first interrupt of each bank. EINVAL unless every bank has the same number. */
export function firstParentsOf(device: Device, banks: number, routes: number): InterruptLine[] {
  const parents: InterruptLine[] = [];
  for (let parent; (parent = parentAt(device, parents.length));) parents.push(parent);
  const count = parents.length;
  const valid = Array.from({ length: routes }, (_, index) => (index + 1) * banks);
  if (valid.includes(count)) return parents.filter((_, index) => index % (count / banks) === 0);

  const { node } = device;
  throw DeviceError.of('EINVAL', {
    id: 'gpio-parent-count',
    message: `${node?.name ?? device.name} lists ${count} interrupts, but its driver takes ${listOf(valid.map(String), 'or')}`,
    at: node && { node, property: node.has('interrupts-extended') ? 'interrupts-extended' : 'interrupts' },
    fix: `list the same number of interrupts for each bank of ports; this controller has ${banks}`,
  });
}
