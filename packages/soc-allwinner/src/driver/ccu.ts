import { provideClockTable } from '@sdk/clock';
import { mapRegisters, type Driver } from '@sdk/core';
import { provideResetTable } from '@sdk/reset';
import { ccuTables } from '../registers/ccu.js';
import type { Ccu, Soc } from '../socs/soc.js';

export const ccuDriver = (soc: Soc, ccu: Ccu): Driver => ({
  name: ccu.name === 'ccu' ? 'sunxi-ccu' : 'sunxi-r-ccu',
  kconfig: { symbols: [ccu.kconfig] },
  compatible: ccu.compatible,
  probe(device) {
    const regs = mapRegisters(device);
    const { clocks, resets } = ccuTables(soc, ccu);
    provideClockTable(device, regs, clocks);
    provideResetTable(device, regs, resets);
  },
});
