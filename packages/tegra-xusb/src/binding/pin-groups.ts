// On L4T 28, TX2's pad controller is a pin controller: each port is a group in its default pin state.
import { defaultPinsOf } from '@sdk/core';
import type { DtNode } from '@sdk/dt';

export const PORT_CAP = 'nvidia,port-cap';
/** By the value of nvidia,port-cap. */
export const CAPABILITIES = ['invalid', 'host', 'peripheral', 'otg'] as const;

/** The group that sets up a lane such as `usb2-0`, and its port. Of several, the last that is enabled counts. */
export function groupOf(padctl: DtNode, lane: string): DtNode | undefined {
  const states = (padctl.cells(defaultPinsOf(padctl)) ?? []).flatMap((phandle) => padctl.tree.byPhandle(phandle) ?? []);
  return states
    .flatMap(({ children }) => children)
    .findLast(
      (group) =>
        group.enabled && group.u32(PORT_CAP) && group.strings('nvidia,lanes')?.includes(lane.replace('usb2', 'otg')),
    );
}

/** The lane that a cell of `phys` means. */
export const laneNameOf = (id: number): string => (id < 16 ? `usb3-${id}` : `usb2-${id - 16}`);
