import type { BlockDescription, Subsystem } from '@sdk/sim';
import { carClock, powerGate } from '../car-wires.js';
import { hostBlock, padctlBlock } from '../xusb-muxed.js';
import { xusbCompatible, xusbOn } from '../xusb.js';

const clock = (name: string, symbol: string, id: number) => carClock('tegra210', name, symbol, id);
const common = padctlBlock('tegra210');

const padctl: BlockDescription = {
  ...common,
  interrupts: [{ label: 'wake', line: 49 }],
  clocks: [
    { ...clock('trk', 'USB2_TRK', 210), child: 'pads/usb2' },
    { ...clock('trk', 'HSIC_TRK', 209), child: 'pads/hsic' },
    { ...clock('pll', 'PLL_E', 263), child: 'pads/pcie' },
  ],
  resets: [
    ...common.resets,
    { name: 'phy', provider: 'car', id: 205, child: 'pads/pcie' },
    { name: 'phy', provider: 'car', id: 204, child: 'pads/sata' },
  ],
  supplies: {
    'avdd-pll-utmip': 1_800_000,
    'avdd-pll-uerefe': 1_050_000,
    'dvdd-pex-pll': 1_050_000,
    'hvdd-pex-pll-e': 1_800_000,
  },
};

const host: BlockDescription = {
  ...hostBlock('tegra210', {
    XUSB_FALCON_SRC: 285,
    XUSB_SS_SRC: 287,
    XUSB_HS_SRC: 290,
    XUSB_FS_SRC: 286,
    PLL_U_480M: 255,
    CLK_M: 233,
    PLL_E: 263,
  }),
  supplies: { 'dvddio-pex': 1_050_000, 'hvddio-pex': 1_800_000, 'avdd-usb': 3_300_000 },
};

// The binding and NVIDIA's own boards disagree on the voltages of this block's supplies, so none is given.
const xudc: BlockDescription = {
  name: 'xudc',
  compatible: xusbCompatible('tegra210', 'xudc'),
  regs: [
    { name: 'base', address: 0x700d_0000, size: 0x8000 },
    { name: 'fpci', address: 0x700d_8000, size: 0x1000 },
    { name: 'ipfs', address: 0x700d_9000, size: 0x1000 },
  ],
  interrupts: [{ line: 44 }],
  clocks: [
    clock('dev', 'XUSB_DEV', 289),
    clock('ss', 'XUSB_SS', 156),
    clock('ss_src', 'XUSB_SSP_SRC', 318),
    clock('fs_src', 'XUSB_FS_SRC', 286),
    clock('hs_src', 'XUSB_HS_SRC', 290),
  ],
  // Its power domain releases this reset, which the node itself does not list.
  resets: [{ name: 'dev', provider: 'car', id: 95 }],
  powerDomains: [powerGate('dev', 'xusbb'), powerGate('ss', 'xusba')],
};

export const usb: readonly Subsystem[] = [xusbOn('tegra210', [padctl, host, xudc])];
