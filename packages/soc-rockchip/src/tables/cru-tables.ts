// A CRU in the form that the clock and reset frameworks take.
import type { ClockEntry, ClockTable } from '@sdk/clock';
import type { ResetTable } from '@sdk/reset';
import type { Cru, CruClock } from './types.js';

export function clockTableOf({ clocks, clockCount, gaps }: Cru): ClockTable {
  const idOf = (name: string | undefined) => (name === undefined ? undefined : clocks[name]?.id);
  const entryOf = (
    name: string,
    { gate, hz, parent, mux, parents = [], divider, isCritical }: CruClock,
  ): ClockEntry => ({
    name,
    hz,
    divider,
    isCritical,
    parent: idOf(parent),
    gate: gate && { ...gate, activeLow: true },
    mux: mux && { ...mux, parents: parents.map(idOf) },
    picksParentByRate: mux !== undefined,
  });
  return {
    clocks: Object.fromEntries(Object.entries(clocks).map(([name, clock]) => [clock.id, entryOf(name, clock)])),
    otherIds: { has: (id) => id < clockCount && !gaps.includes(id) },
  };
}

export const resetTableOf = ({ resets, resetCount }: Cru): ResetTable => ({
  resets: Object.fromEntries(Object.values(resets).map(({ id, at }) => [id, at])),
  otherIds: resetCount,
});
