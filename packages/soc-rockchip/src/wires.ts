// For block descriptions: `clocks: [rk3588.clock('ACLK_USB3OTG0', 'bus_clk')]`.
import type { WireDescription } from '@sdk/sim';
import { RK356X_CRU, RK356X_PMU_CRU, RK356X_POWER } from './tables/rk356x.js';
import { RK3588_CRU, RK3588_POWER } from './tables/rk3588.js';

type Outputs<Name extends string> = Readonly<Record<Name, { readonly id: number }>>;

/** Give `name` only where the driver asks by name. */
const wiresOf =
  <Name extends string>(provider: string, outputs: Outputs<Name>) =>
  (symbol: Name, name?: string): WireDescription => ({
    provider,
    id: outputs[symbol].id,
    symbol,
    ...(name !== undefined && { name }),
  });

export const rk356x = {
  clock: wiresOf('cru', RK356X_CRU.clocks),
  pmuClock: wiresOf('pmucru', RK356X_PMU_CRU.clocks),
  reset: wiresOf('cru', RK356X_CRU.resets),
  domain: wiresOf('power', RK356X_POWER.domains),
};

export const rk3588 = {
  clock: wiresOf('cru', RK3588_CRU.clocks),
  reset: wiresOf('cru', RK3588_CRU.resets),
  domain: wiresOf('power', RK3588_POWER.domains),
};

/** The 480 MHz output of a USB 2 PHY, such as `usb2phy0`. */
export const usb2PhyClock = (provider: string, name?: string): WireDescription => ({
  provider,
  id: 0,
  ...(name !== undefined && { name }),
});
