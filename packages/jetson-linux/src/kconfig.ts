// What NVIDIA's kernels call mainline's Kconfig symbols and firmware files.
import type { KernelName } from './kernels.js';

/** Before L4T 36, another of mainline's symbols may well be off, with a driver of NVIDIA's in its place. */
const KEPT =
  /^(PHY_TEGRA_XUSB|USB_XHCI_(TEGRA|PCI)|USB_TEGRA_XUDC|PCI_TEGRA|PWM_TEGRA|I2C_TEGRA|BLK_DEV_(NVME|SD)|USB_STORAGE|REGULATOR_(FIXED_VOLTAGE|GPIO)|GPIO_PCA953X|I2C_MUX_PCA954x|EXTCON_USB_GPIO|ARCH_TEGRA_210_SOC)$/;
const KEPT_BY_35 =
  /^(ARCH_TEGRA_\d+_SOC|PCIE_TEGRA194\w*|PHY_TEGRA194_P2U|GPIO_TEGRA186|TEGRA_BPMP|TEGRA_HSP_MBOX|USB_CONN_GPIO)$/;
const UP_TO_32: Readonly<Record<string, string>> = {
  ARCH_TEGRA_186_SOC: 'ARCH_TEGRA_18x_SOC',
  ARCH_TEGRA_194_SOC: 'ARCH_TEGRA_19x_SOC',
  PCIE_TEGRA194_HOST: 'PCIE_TEGRA',
};
/** L4T 36 builds these outside the kernel's tree. */
const OUT_OF_TREE = /^(DRM_TEGRA|TEGRA_HOST1X)$/;

export function symbolUnder(kernel: KernelName, symbol: string): string | undefined {
  if (kernel === 'l4t-36') return OUT_OF_TREE.test(symbol) ? undefined : symbol;
  if (KEPT.test(symbol)) return symbol;
  if (kernel === 'l4t-35') return KEPT_BY_35.test(symbol) ? symbol : undefined;
  return UP_TO_32[symbol];
}

export const firmwareUnder = (kernel: KernelName, file: string): string =>
  kernel === 'l4t-28' || kernel === 'l4t-32'
    ? file.replace(/^nvidia\/(tegra\d\d)\d\/xusb\.bin$/, '$1x_xusb_firmware')
    : file;
