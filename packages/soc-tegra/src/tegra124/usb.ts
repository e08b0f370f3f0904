import type { Subsystem } from '@sdk/sim';
import { carClock } from '../car-wires.js';
import { hostBlock, padctlBlock } from '../xusb-muxed.js';
import { xusbOn } from '../xusb.js';

export const usb: readonly Subsystem[] = [
  xusbOn('tegra124', [
    {
      ...padctlBlock('tegra124'),
      unlistedClocks: [carClock('tegra124', 'pll', 'PLL_E', 231)],
      supplies: {
        'avdd-pll-utmip': 1_800_000,
        'avdd-pll-erefe': 1_050_000,
        'avdd-pex-pll': 1_050_000,
        'hvdd-pex-pll-e': 3_300_000,
      },
    },
    {
      ...hostBlock('tegra124', {
        XUSB_FALCON_SRC: 253,
        XUSB_SS_SRC: 255,
        XUSB_HS_SRC: 258,
        XUSB_FS_SRC: 254,
        PLL_U_480M: 223,
        CLK_M: 201,
        PLL_E: 231,
      }),
      supplies: { 'avddio-pex': 1_050_000, 'dvddio-pex': 1_050_000, 'avdd-usb': 3_300_000, 'hvdd-usb-ss': 3_300_000 },
    },
  ]),
];
