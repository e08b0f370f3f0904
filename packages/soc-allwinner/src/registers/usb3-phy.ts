import { bit, field, register } from '@sdk/core';

export const ISCR = register('ISCR', 0x00, { forceVbus: field(13, 12) });
export const PIPE_CLOCK = register('PIPE_CLOCK_CONTROL', 0x14, { open: bit(6) });
export const EXTERNAL_CONTROL = register('PHY_EXTERNAL_CONTROL', 0x20, {
  externalVbus: field(2, 1),
  spreadSpectrum: bit(24),
  superSpeedReference: bit(26),
});
