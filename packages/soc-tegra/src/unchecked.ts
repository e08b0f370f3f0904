import type { Run, Unchecked } from '@sdk/run';
import { uncheckedPads } from './pads/unchecked.js';

const WITH_BPMP = ['tegra186', 'tegra194', 'tegra234'];

/** From Tegra186 on, firmware sets the lanes and the pads up before Linux starts. */
export function* unchecked(run: Run): Iterable<Unchecked> {
  if (WITH_BPMP.includes(run.chip?.name ?? '')) {
    yield { id: 'uphy-lanes', message: 'which controller gets each UPHY lane: ODMDATA in the flash configuration' };
  }
  yield* uncheckedPads(run);
}
