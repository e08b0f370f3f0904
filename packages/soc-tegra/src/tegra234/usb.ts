import type { Subsystem } from '@sdk/sim';
import { xusb } from '../xusb.js';

export const usb: Subsystem = xusb({
  chip: 'tegra234',
  padctlSizes: { padctl: 0x2_0000, ao: 0x1_0000 },
  hostRanges: [
    { label: 'hcd', address: 0x0361_0000, size: 0x4_0000 },
    { label: 'fpci', address: 0x0360_0000, size: 0x1_0000 },
    { label: 'bar2', address: 0x0365_0000, size: 0x1_0000 },
  ],
  xudcFpciSize: 0x8000,
  clocks: {
    xusb_host: ['XUSB_CORE_HOST', 267],
    xusb_falcon_src: ['XUSB_FALCON', 269],
    xusb_ss: ['XUSB_CORE_SS', 268],
    xusb_ss_src: ['XUSB_SS', 275],
    xusb_fs_src: ['XUSB_FS', 272],
    pll_u_480m: ['UTMIP_PLL', 103],
    clk_m: ['CLK_M', 14],
    pll_e: ['PLLE', 100],
    dev: ['XUSB_CORE_DEV', 265],
    trk: ['USB2_TRK', 165],
  },
  padctlReset: 114,
  domains: { XUSBA: 10, XUSBB: 11, XUSBC: 12 },
});
