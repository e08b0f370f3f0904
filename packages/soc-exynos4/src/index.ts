import { exynos4210Usb2Phy, exynos4x12Usb2Phy, samsungUsb2PhyDriver } from '@sdk/phy-samsung-usb2';
import type { SamsungPhyConfig } from '@sdk/phy-samsung-usb2';
import { SamsungUsb2PhyModel } from '@sdk/phy-samsung-usb2/model';
import type { Part } from '@sdk/run';
import type { BlockDescription, ChipDescription } from '@sdk/sim';
import { exynos4ClockDriver } from './driver/clocks.js';
import { buildClocks } from './model/clocks.js';
import { CLK_USB_DEVICE, CLK_XUSBXTI } from './registers.js';

const CLK_USB_HOST = 304;

/** A node that names the sister chip's PHY still gets a driver, which then runs on this silicon. */
const PHYS = [exynos4210Usb2Phy, exynos4x12Usb2Phy];

const BLOCKS: readonly BlockDescription[] = [
  {
    name: 'clock',
    compatible: exynos4ClockDriver.compatible,
    regs: [{ address: 0x1003_0000, size: 0x1_8000 }],
    constants: { '#clock-cells': 1 },
  },
  { name: 'sysreg', compatible: ['samsung,exynos4-sysreg'], regs: [{ address: 0x1001_0000, size: 0x400 }] },
  {
    name: 'pmu',
    compatible: ['samsung,exynos4210-pmu', 'samsung,exynos4212-pmu', 'samsung,exynos4412-pmu'],
    regs: [{ address: 0x1002_0000, size: 0x4000 }],
  },
  {
    name: 'usb-phy',
    compatible: PHYS.map(({ compatible }) => compatible),
    regs: [{ address: 0x125b_0000, size: 0x100 }],
    clocks: [
      { name: 'phy', provider: 'clock', id: CLK_USB_DEVICE, symbol: 'CLK_USB_DEVICE' },
      { name: 'ref', provider: 'clock', id: CLK_XUSBXTI, symbol: 'CLK_XUSBXTI' },
    ],
    constants: { '#phy-cells': 1 },
  },
  // The controllers have no driver here, but their nodes are checked against the chip.
  {
    name: 'hsotg',
    compatible: ['samsung,s3c6400-hsotg'],
    regs: [{ address: 0x1248_0000, size: 0x2_0000 }],
    interrupts: [{ line: 71 }],
    clocks: [{ name: 'otg', provider: 'clock', id: CLK_USB_DEVICE, symbol: 'CLK_USB_DEVICE' }],
  },
  ...['ehci', 'ohci'].map((name, index) => ({
    name,
    compatible: [`samsung,exynos4210-${name}`],
    regs: [{ address: 0x1258_0000 + index * 0x1_0000, size: 0x100 }],
    interrupts: [{ line: 70 }],
    clocks: [{ name: 'usbhost', provider: 'clock', id: CLK_USB_HOST, symbol: 'CLK_USB_HOST' }],
  })),
];

function chip(name: string, compatible: readonly string[], phy: SamsungPhyConfig): ChipDescription {
  return {
    name,
    compatible,
    memoryBase: 0x4000_0000,
    subsystems: [
      {
        blocks: BLOCKS,
        drivers: [exynos4ClockDriver, ...PHYS.map(samsungUsb2PhyDriver)],
        build(sim) {
          new SamsungUsb2PhyModel(phy, {
            phy: sim.block('usb-phy'),
            pmu: sim.block('pmu'),
            sysreg: sim.block('sysreg'),
          });
          return buildClocks(sim.block('clock'));
        },
      },
    ],
  };
}

/** The Exynos4210, and the Exynos4212 and Exynos4412. */
export const exynos4Chips: readonly ChipDescription[] = [
  chip('exynos4210', ['samsung,exynos4210'], exynos4210Usb2Phy),
  chip('exynos4x12', ['samsung,exynos4212', 'samsung,exynos4412'], exynos4x12Usb2Phy),
];

export { exynos4Chips as chips };

/** What is known of Exynos blocks that are only assumed. */
export const parts: readonly Part[] = [
  { matches: /^samsung,exynos4210-pwm$/, pwmChannels: 5 },
  { matches: /^samsung,exynos\d+-dwusb3$/, usbLayer: 'wrapper' },
];
