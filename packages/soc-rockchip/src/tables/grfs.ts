// The general register files: syscons that hold the control and status bits of other blocks.
import type { BlockDescription } from '@sdk/sim';
import { familyOf, isFullChip, type Family, type Soc } from '../soc.js';

/** The block's name, the end of its compatible, its address and its size. */
type Row = readonly [name: string, kind: string, address: number, size: number];

const COMMON: Record<Family, readonly Row[]> = {
  rk3568: [
    ['pmu-grf', 'pmugrf', 0xfdc2_0000, 0x1_0000],
    ['pipe-grf', 'pipe-grf', 0xfdc5_0000, 0x1000],
    ['grf', 'grf', 0xfdc6_0000, 0x1_0000],
    ['pipe-phy1-grf', 'pipe-phy-grf', 0xfdc8_0000, 0x1000],
    ['pipe-phy2-grf', 'pipe-phy-grf', 0xfdc9_0000, 0x1000],
    ['usb2phy0-grf', 'usb2phy-grf', 0xfdca_0000, 0x8000],
    ['usb2phy1-grf', 'usb2phy-grf', 0xfdca_8000, 0x8000],
  ],
  rk3588: [
    ['vo0-grf', 'vo0-grf', 0xfd5a_6000, 0x2000],
    ['usb-grf', 'usb-grf', 0xfd5a_c000, 0x4000],
    ['pipe-grf', 'php-grf', 0xfd5b_0000, 0x1000],
    ['pipe-phy0-grf', 'pipe-phy-grf', 0xfd5b_c000, 0x100],
    ['pipe-phy2-grf', 'pipe-phy-grf', 0xfd5c_4000, 0x100],
    ['usbdp-phy0-grf', 'usbdpphy-grf', 0xfd5c_8000, 0x4000],
    ['usb2phy0-grf', 'usb2phy-grf', 0xfd5d_0000, 0x4000],
    ['usb2phy2-grf', 'usb2phy-grf', 0xfd5d_8000, 0x4000],
    ['usb2phy3-grf', 'usb2phy-grf', 0xfd5d_c000, 0x4000],
    ['ioc', 'ioc', 0xfd5f_0000, 0x1_0000],
  ],
};

const FULL_CHIP_ONLY: Record<Family, readonly Row[]> = {
  rk3568: [
    ['pipe-phy0-grf', 'pipe-phy-grf', 0xfdc7_0000, 0x1000],
    ['pcie3-phy-grf', 'pcie3-phy-grf', 0xfdcb_8000, 0x1_0000],
  ],
  rk3588: [
    ['pcie3-phy-grf', 'pcie3-phy-grf', 0xfd5b_8000, 0x4000],
    ['pipe-phy1-grf', 'pipe-phy-grf', 0xfd5c_0000, 0x100],
    ['usbdp-phy1-grf', 'usbdpphy-grf', 0xfd5c_c000, 0x4000],
    ['usb2phy1-grf', 'usb2phy-grf', 0xfd5d_4000, 0x4000],
  ],
};

export function grfsOf(soc: Soc): BlockDescription[] {
  const family = familyOf(soc);
  const rows = [...COMMON[family], ...(isFullChip(soc) ? FULL_CHIP_ONLY[family] : [])];
  return rows.map(([name, kind, address, size]) => ({
    name,
    compatible: [`rockchip,${family}-${kind}`, ...(kind === 'pipe-grf' ? ['rockchip,rk3566-pipe-grf'] : [])],
    regs: [{ address, size }],
  }));
}
