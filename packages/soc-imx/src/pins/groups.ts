// How Linux finds a pin group: by its name, among the nodes at the one depth that it takes the whole controller to use.
import { DeviceError } from '@sdk/core';
import type { DtNode } from '@sdk/dt';

export const PINS = 'fsl,pins';

/** The first group in the controller decides whether all are its children, or its grandchildren. */
function firstGroupOf(controller: DtNode): DtNode | undefined {
  for (const child of controller.children) {
    const group = child.has(PINS) ? child : child.children.find((each) => each.has(PINS));
    if (group) return group;
  }
  return undefined;
}

/** Returns what gives the group that Linux applies for a state, which may be an earlier one of the same name. */
export function groupFinder(controller: DtNode): (state: DtNode) => DtNode {
  const first = firstGroupOf(controller);
  const isFlat = !first || first.parent === controller;
  const functions = isFlat ? [controller] : controller.children;
  const byName = new Map<string, DtNode>();
  for (const { children } of functions) {
    for (const group of children) if (!byName.has(group.baseName)) byName.set(group.baseName, group);
  }

  return (state) => {
    const group = state.parent && functions.includes(state.parent) && byName.get(state.baseName);
    if (group) return group;
    if (!first || !state.has(PINS)) throw new DeviceError('EINVAL', `it has no ${PINS}`);
    const place = isFlat ? `directly under ${controller.name}` : `inside a node such as ${first.parent?.name}`;
    throw DeviceError.of('EINVAL', {
      id: 'imx-pin-group-depth',
      message: `Linux does not find the pin group ${state.name}: the first group of ${controller.name} is ${place}, so all must be`,
      at: { node: state },
      related: [{ at: { node: first }, message: 'this is the first group' }],
      fix: `move ${state.name} ${place}`,
    });
  };
}
