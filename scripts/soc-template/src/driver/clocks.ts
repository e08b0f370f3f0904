import { provideClockTable } from '@sdk/clock';
import { mapRegisters, type Driver } from '@sdk/core';
import { CLOCKS } from '../registers.js';

export const clocksDriver: Driver = {
  name: 'acme100-clocks',
  compatible: ['example,acme100-clocks'],
  probe(device) {
    provideClockTable(device, mapRegisters(device), CLOCKS);
  },
};
