import { bit, field, register } from '@sdk/core';

export const CONTROLLER_SIZE = 0x4000;

export const SUSP_CTRL = register(
  'USB_SUSP_CTRL',
  0x400,
  { wake: bit(5), clockValid: bit(7, 'ro'), utmiReset: bit(11), utmiEnable: bit(12), ulpiEnable: bit(13) },
  { reset: 1 << 11 },
);
/** Only in the first controller of Tegra20. */
export const LEGACY_CTRL = register('USB1_LEGACY_CTRL', 0x410, { noLegacyMode: bit(0), vbusSense: field(2, 1) });

/** At this offset on Tegra20 alone. */
export const ULPI_VIEWPORT = register('ULPI_VIEWPORT', 0x170, {
  data: field(7, 0),
  address: field(23, 16),
  write: bit(29),
  run: bit(30),
  wakeUp: bit(31),
});
export const ULPI_TIMING_0 = register('ULPI_TIMING_CTRL_0', 0x424, { outputBypass: bit(10), clockBypass: bit(11) });
export const ULPI_TIMING_1 = register('ULPI_TIMING_CTRL_1', 0x428, {
  loadData: bit(0),
  data: field(3, 1),
  loadControl: bit(16),
  control: field(19, 17),
  loadDirection: bit(24),
  direction: field(27, 25),
});

export const PLL_CFG1 = register('UTMIP_PLL_CFG1', 0x804, { crystalCount: field(11, 0), enableDelay: field(31, 27) });
export const XCVR_CFG0 = register(
  'UTMIP_XCVR_CFG0',
  0x808,
  {
    setup: field(3, 0),
    hsSlew: field(5, 4),
    lsRiseSlew: field(9, 8),
    lsFallSlew: field(11, 10),
    powerDown: bit(14),
    powerDown2: bit(16),
    powerDownZi: bit(18),
    setupHigh: field(24, 22),
    hsSlewHigh: field(31, 25),
  },
  { reset: 0x5_4000 },
);
/** The one in the first controller serves the pads of all of them. */
export const BIAS_CFG0 = register(
  'UTMIP_BIAS_CFG0',
  0x80c,
  { squelch: field(1, 0), disconnect: field(3, 2), biasDown: bit(10), otgDown: bit(11), disconnectHigh: bit(24) },
  { reset: 0xc00 },
);
export const HSRX_CFG0 = register('UTMIP_HSRX_CFG0', 0x810, { elasticLimit: field(14, 10), idleWait: field(19, 15) });
export const HSRX_CFG1 = register('UTMIP_HSRX_CFG1', 0x814, { syncDelay: field(5, 1) });
export const MISC_CFG1 = register('UTMIP_MISC_CFG1', 0x828, { stableCount: field(17, 6), activeDelay: field(22, 18) });
export const DEBOUNCE_CFG0 = register('UTMIP_DEBOUNCE_CFG0', 0x82c, { debounce: field(15, 0) });
export const SPARE_CFG0 = register('UTMIP_SPARE_CFG0', 0x834, { setupFromFuses: bit(3) });
export const XCVR_CFG1 = register(
  'UTMIP_XCVR_CFG1',
  0x838,
  { disconnectDown: bit(0), chirpDown: bit(2), receiverDown: bit(4), termRange: field(21, 18) },
  { reset: 0x15 },
);
