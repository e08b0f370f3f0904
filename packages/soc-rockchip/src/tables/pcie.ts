// The PCIe controllers, the PHYs that they share with USB 3 and SATA, and which lane leads where.
import type { DwcController } from '@sdk/pcie-dwc/core';
import type { Family } from '../soc.js';

const MIB = 2 ** 20;
const GIB = 2 ** 30;

/** The cell of a combo PHY's specifier, from `dt-bindings/phy/phy.h`. */
export const PHY_TYPE = { SATA: 1, PCIE: 2, USB3: 4, SGMII: 8, QSGMII: 9 } as const;
export type Protocol = keyof typeof PHY_TYPE;

export const PCIE3_PHY = 'pcie30phy';
export const PCIE3_PHY_ADDRESS: Record<Family, number> = { rk3568: 0xfe8c_0000, rk3588: 0xfee8_0000 };

export interface PcieController extends DwcController {
  /** Its label in the chip's file. */
  readonly name: string;
  /** The address of its own registers, and so its node's unit address. */
  readonly apb: number;
  readonly dbi: number;
  /** The SPI that INTA to INTD share. */
  readonly legacy: number;
  /** The PHYs that can serve it. With two, a bit of the pipe GRF chooses. */
  readonly phys: readonly string[];
  /** What `data-lanes` calls it. */
  readonly laneOwner?: number;
  /** Set where the RK3566 or the RK3588S lacks it. */
  readonly isOnFullChip?: boolean;
}

const on3568 = (index: number) => ({
  apb: 0xfe26_0000 + index * 0x1_0000,
  dbi: 0x3_c000_0000 + index * 4 * MIB,
  apertures: [
    { address: 0xf400_0000 - index * 32 * MIB, size: 32 * MIB },
    { address: 0x3_0000_0000 + index * GIB, size: GIB },
  ],
});

const on3588 = (index: number) => ({
  apb: 0xfe15_0000 + index * 0x1_0000,
  dbi: 0xa_4000_0000 + index * 4 * MIB,
  apertures: [
    { address: 0xf000_0000 + index * 16 * MIB, size: 16 * MIB },
    { address: 0x9_0000_0000 + index * GIB, size: GIB },
  ],
});

const gen3 = (width: number, laneOwner: number) => ({ link: { gen: 3, width }, laneOwner, phys: [PCIE3_PHY] });
const gen2 = (phy: string) => ({ link: { gen: 2, width: 1 }, phys: [phy] });

export const PCIE_CONTROLLERS: Record<Family, readonly PcieController[]> = {
  rk3568: [
    { name: 'pcie2x1', ...on3568(0), legacy: 72, ...gen2('combphy2') },
    { name: 'pcie3x1', ...on3568(1), legacy: 157, ...gen3(1, 2), isOnFullChip: true },
    { name: 'pcie3x2', ...on3568(2), legacy: 162, ...gen3(2, 1), isOnFullChip: true },
  ],
  rk3588: [
    { name: 'pcie3x4', ...on3588(0), legacy: 260, ...gen3(4, 1), isOnFullChip: true },
    { name: 'pcie3x2', ...on3588(1), legacy: 255, ...gen3(2, 2), isOnFullChip: true },
    { name: 'pcie2x1l0', ...on3588(2), legacy: 240, ...gen3(1, 3), phys: ['combphy1', PCIE3_PHY], isOnFullChip: true },
    { name: 'pcie2x1l1', ...on3588(3), legacy: 245, ...gen3(1, 4), phys: ['combphy2', PCIE3_PHY] },
    { name: 'pcie2x1l2', ...on3588(4), legacy: 250, ...gen2('combphy0') },
  ],
};

export interface ComboPhy {
  readonly name: string;
  readonly index: 0 | 1 | 2;
  readonly address: number;
  readonly grf: number;
  /** The addresses of the controllers, other than PCIe's, that it can serve. */
  readonly sata: number;
  readonly usb?: { readonly name: string; readonly address: number };
  readonly isOnFullChip?: boolean;
}

export const COMBO_PHYS: Record<Family, readonly ComboPhy[]> = {
  rk3568: [
    {
      name: 'combphy0',
      index: 0,
      address: 0xfe82_0000,
      grf: 0xfdc7_0000,
      sata: 0xfc00_0000,
      usb: { name: 'usb3otg0', address: 0xfcc0_0000 },
      isOnFullChip: true,
    },
    {
      name: 'combphy1',
      index: 1,
      address: 0xfe83_0000,
      grf: 0xfdc8_0000,
      sata: 0xfc40_0000,
      usb: { name: 'usb3otg1', address: 0xfd00_0000 },
    },
    { name: 'combphy2', index: 2, address: 0xfe84_0000, grf: 0xfdc9_0000, sata: 0xfc80_0000 },
  ],
  rk3588: [
    { name: 'combphy0', index: 0, address: 0xfee0_0000, grf: 0xfd5b_c000, sata: 0xfe21_0000 },
    { name: 'combphy1', index: 1, address: 0xfee1_0000, grf: 0xfd5c_0000, sata: 0xfe22_0000, isOnFullChip: true },
    {
      name: 'combphy2',
      index: 2,
      address: 0xfee2_0000,
      grf: 0xfd5c_4000,
      sata: 0xfe23_0000,
      usb: { name: 'usb3otg2', address: 0xfcd0_0000 },
    },
  ],
};

/** The bits of the RK3588's PCIe 3 PHY mode: each of its two halves may be split, or the two joined. */
export const LANE_MODE = { splitFirst: 1, splitSecond: 2, joined: 4 } as const;

/** What Linux makes of `data-lanes`. It looks at which numbers occur, and not at where. The RK3568 has only the first half. */
export function laneModeOf(family: Family, dataLanes: readonly number[]): number {
  const isShared = dataLanes.some((owner) => owner > 1);
  if (family === 'rk3568') return isShared ? LANE_MODE.splitFirst : 0;
  if (!isShared) return LANE_MODE.joined;
  return (dataLanes.includes(3) ? LANE_MODE.splitFirst : 0) | (dataLanes.includes(4) ? LANE_MODE.splitSecond : 0);
}

/** The `laneOwner` of each lane of the PCIe 3 PHY. */
export function laneOwnersOf(family: Family, mode: number): number[] {
  if (family === 'rk3568') return [1, mode & LANE_MODE.splitFirst ? 2 : 1];
  if (mode & LANE_MODE.joined) return [1, 1, 1, 1];
  return [1, mode & LANE_MODE.splitFirst ? 3 : 1, 2, mode & LANE_MODE.splitSecond ? 4 : 2];
}
