import type { WireDescription } from '@sdk/sim';
import { POWER_GATE } from '@sdk/tegra-pmc';

/** The clock that a driver calls `name`, by the end of its dt-bindings macro and its number. */
export const carClock = (chip: string, name: string, symbol: string, id: number): WireDescription => ({
  name,
  provider: 'car',
  id,
  symbol: `${chip.toUpperCase()}_CLK_${symbol}`,
});

export const powerGate = (name: string, gate: keyof typeof POWER_GATE): WireDescription => ({
  name,
  provider: 'pmc',
  id: POWER_GATE[gate],
});
