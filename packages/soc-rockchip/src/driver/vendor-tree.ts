import type { DtNode } from '@sdk/dt';

/** Nodes of the chip files in Rockchip's own kernels, for which mainline has neither a binding nor a driver. */
const VENDOR_ONLY = /^rockchip,(cpuinfo|fiq-debugger|system-monitor|pm-rk\d+)$/;

/** For `unknownBinding`. Those kernels have other drivers, and on the RK3588 other numbers for clocks and resets. */
export function whyVendorTree({ tree }: DtNode): string | undefined {
  const sign = tree.root.children.find(({ compatible }) => compatible.some((name) => VENDOR_ONLY.test(name)));
  return (
    sign && `${sign.name} shows that this tree is for Rockchip's own kernel, whose bindings differ from mainline's`
  );
}
