import { bit, register } from '@sdk/core';

export const SRAM_CONTROL = register('SRAM_CTL1', 0x04, { dToOtg: bit(0) });
