import { provideClockTable } from '@sdk/clock';
import { getRange, mapRange, type Driver } from '@sdk/core';
import { provideResetTable } from '@sdk/reset';
import type { Family } from '../soc.js';
import { clockTableOf, resetTableOf } from '../tables/cru-tables.js';
import type { Cru } from '../tables/types.js';

export const cruDriver = (family: Family, cru: Cru): Driver => ({
  name: cru.compatible.replace('rockchip,', ''),
  compatible: [cru.compatible],
  kconfig: { symbols: [`CLK_${family.toUpperCase()}`] },
  probe(device) {
    // Linux sets it up before there are devices, and reserves no range.
    const regs = mapRange(device, getRange(device), { wholePages: true });
    provideClockTable(device, regs, clockTableOf(cru));
    provideResetTable(device, regs, resetTableOf(cru));
  },
});
