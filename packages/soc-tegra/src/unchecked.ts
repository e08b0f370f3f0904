import type { Run, Unchecked } from '@sdk/run';
import { uncheckedPads } from './pads/unchecked.js';
import { uncheckedLanes } from './uphy/unchecked.js';

/** From Tegra186 on, firmware sets the lanes and the pads up before Linux starts. */
export function* unchecked(run: Run): Iterable<Unchecked> {
  yield* uncheckedLanes(run);
  yield* uncheckedPads(run);
}
