import type { Run, Unchecked } from '@sdk/run';

const WITH_BPMP = ['tegra186', 'tegra194', 'tegra234'];

/** From Tegra186 on, firmware sets the lanes and the pads up before Linux starts. */
export function* unchecked({ chip }: Run): Iterable<Unchecked> {
  if (!WITH_BPMP.includes(chip?.name ?? '')) return;
  yield { id: 'uphy-lanes', message: 'which controller gets each UPHY lane: ODMDATA in the flash configuration' };
  yield { id: 'pinmux', message: "the pads' functions, tristates and voltages: the bootloader's pin table" };
}
