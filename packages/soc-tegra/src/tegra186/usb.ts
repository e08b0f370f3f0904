import type { Subsystem } from '@sdk/sim';
import { xusb } from '../xusb.js';

export const usb: Subsystem = xusb({
  chip: 'tegra186',
  padctlSizes: { padctl: 0x1000, ao: 0x1000 },
  hostRanges: [
    { label: 'hcd', address: 0x0353_0000, size: 0x8000 },
    { label: 'fpci', address: 0x0353_8000, size: 0x1000 },
  ],
  xudcFpciSize: 0x1000,
  clocks: {
    xusb_host: ['XUSB_HOST', 113],
    xusb_falcon_src: ['XUSB_FALCON', 244],
    xusb_ss: ['XUSB_SS', 114],
    xusb_ss_src: ['XUSB_CORE_SS', 242],
    xusb_fs_src: ['XUSB_FS', 245],
    pll_u_480m: ['PLLU', 533],
    clk_m: ['CLK_M', 609],
    pll_e: ['PLLE', 512],
    dev: ['XUSB_CORE_DEV', 243],
    trk: ['USB2_TRK', 135],
  },
  padctlReset: 55,
  domains: { XUSBA: 13, XUSBB: 14, XUSBC: 15 },
});
