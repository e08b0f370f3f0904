// The registers of the PCIe controllers' glue, and the bits that the combo and PCIe 3 PHYs have in the GRFs.
import type { Bits } from '@sdk/core';

const masked = (offset: number, bit: number, width = 1): Bits => ({ offset, bit, width, hasWriteMask: true });

/** In a controller's range "apb". */
export const CLIENT = {
  ltssmEnable: masked(0x0, 2),
  deviceType: masked(0x0, 4, 4),
  intxStatus: { offset: 0x8, bit: 0, width: 4 },
  intxMask: masked(0x1c, 0, 4),
  ltssmState: { offset: 0x300, bit: 0, width: 6 },
  /** The physical layer, and the data link layer. */
  linkUp: { offset: 0x300, bit: 16, width: 2 },
} as const;
export const ROOT_PORT = 4;

/** In a combo PHY's own GRF. */
export const COMBO = {
  mode: masked(0x0, 2, 2),
  reference: masked(0x4, 13, 2),
  pipeSelect: masked(0xc, 13, 3),
  notReady: { offset: 0x34, bit: 6 },
} as const;
export const COMBO_MODE = { PCIE: 0, USB3: 1, SATA: 2, SGMII: 0, QSGMII: 0 } as const;
export const PIPE_SELECT = { PCIE: 0, USB3: 1, SATA: 2, SGMII: 7, QSGMII: 7 } as const;
/** By the value of `COMBO.reference`. */
export const REFERENCE_HZ = [24_000_000, 25_000_000, 100_000_000];

/** In the RK3588's pipe GRF: set where pcie2x1l0 (0) or pcie2x1l1 (1) takes its lane from the PCIe 3 PHY. */
export const fromPcie3Phy = (controller: number): Bits => masked(0x100, controller);

/** In the PCIe 3 PHY's GRF. `loaded` is set once each half has started its firmware, which takes the reference clock. */
export const PCIE3 = {
  rk3568: { unclamp: masked(0x24, 15), mode: masked(0x18, 0, 4), loaded: [{ offset: 0x80, bit: 14 }] },
  rk3588: {
    unclamp: masked(0x0, 8),
    mode: masked(0x0, 0, 3),
    loaded: [0x904, 0xa04].map((offset) => ({ offset, bit: 0 })),
  },
} as const;
