import { driverWithVariants, mapRegisters, type Device, type Driver } from '@sdk/core';
import { createPhy, providePhys } from '@sdk/phy-core';
import { P2U_COMMON, P2U_DEBOUNCE, P2U_GEN3, P2U_GEN4, P2U_SEARCH } from '../../registers/tegra.js';

const DEBOUNCE_TIME = 160;
const TWO_RETIMERS = 'nvidia,skip-sz-protect-en';

function probe(device: Device, { searchesOnce, range = 'ctl' }: { searchesOnce: boolean; range?: string }): void {
  const registers = mapRegisters(device, range);
  const powerOn = () => {
    if (device.node?.has(TWO_RETIMERS)) registers.modify(P2U_COMMON, { protectSkipSize: 1 });
    registers.modify(P2U_GEN3, { periodic: 0, trainPresets: 1 });
    registers.modify(P2U_GEN4, { trainPresets: 1 });
    registers.modify(P2U_DEBOUNCE, { time: DEBOUNCE_TIME });
    if (searchesOnce) registers.modify(P2U_SEARCH, { twice: 0 });
  };
  createPhy(device, { powerOn }, { node: device.node });
  providePhys(device);
}

const NAME = 'tegra194-p2u';
const l4t32 = driverWithVariants({
  name: NAME,
  variants: { 'nvidia,phy-p2u': { searchesOnce: false, range: 'base' } },
  probe,
});

/** The PHY of one lane. It has no clock or reset of its own, and nothing to switch off. */
export const p2uDriver: Driver = driverWithVariants({
  name: NAME,
  kconfig: { symbols: ['PHY_TEGRA194_P2U'] },
  variants: { 'nvidia,tegra194-p2u': { searchesOnce: false }, 'nvidia,tegra234-p2u': { searchesOnce: true } },
  properties: [TWO_RETIMERS],
  probe,
  forks: { 'l4t-32': [l4t32] },
});
