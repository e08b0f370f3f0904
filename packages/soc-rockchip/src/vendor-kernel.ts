import type { DeviceTree } from '@sdk/dt';
import type { VendorKernel } from '@sdk/run';
import { chips } from './chips.js';

/** Nodes of the chip files in Rockchip's own kernels, for which mainline has neither a binding nor a driver. */
const VENDOR_ONLY = /^rockchip,(cpuinfo|fiq-debugger|system-monitor|pm-rk\d+)$/;

/** It has other drivers, and on the RK3588 other numbers for clocks and resets, so every block is assumed. */
const ROCKCHIP_KERNEL: VendorKernel = {
  hasOwnPartDrivers: true,
  adaptChip: (chip) => ({ ...chip, subsystems: [] }),
  exceptionFor: () => undefined,
  unchecked: [
    {
      id: 'chip-not-modelled',
      message:
        "USB and PCIe themselves: this tree is for Rockchip's own kernel, and only mainline's drivers are simulated",
    },
  ],
};

/** Knows the trees of these chips that are written for Rockchip's own kernel. */
export function vendorKernelOf({ root }: DeviceTree): VendorKernel | undefined {
  const isModelled = chips.some(({ compatible }) => compatible.some((name) => root.compatible.includes(name)));
  const isVendors = isModelled && root.children.some((node) => node.compatible.some((name) => VENDOR_ONLY.test(name)));
  return isVendors ? ROCKCHIP_KERNEL : undefined;
}
