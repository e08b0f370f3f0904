import { bit, field, register, registerArray } from '@sdk/core';
import { masked } from '../tables/types.js';

/** The PHYs, in the order of the DWC3s that they serve. Linux tells them apart by these addresses. */
export const ADDRESSES: readonly number[] = [0xfed8_0000, 0xfed9_0000];
export const COMPATIBLE = 'rockchip,rk3588-usbdp-phy';

const PMA = 0x8000;

/** The PLL runs near 2.5 GHz, from either reference clock. It starts set for 26 MHz. */
export const MULTIPLIERS: Readonly<Record<number, number>> = { 24_000_000: 104, 26_000_000: 96 };
export const PLL_MULTIPLIER = register('CMN_REG0024', PMA + 0x90, { multiplier: field(7, 0) }, { reset: 96 });
/** One bit for each of the four lanes. */
export const LANE_MUX = register('CMN_REG00A2', PMA + 0x288, { dpEnabled: field(3, 0), isDp: field(7, 4) });
export const PLL_STATUS = register('CMN_REG00D4', PMA + 0x350, { calibrated: bit(6, 'ro'), locked: bit(7, 'ro') });
/** USB takes one pair of lanes: 0 and 1, or 2 and 3. The first of a pair receives. */
export const CDR_STATUS = registerArray('TRSV_RX_CDR', PMA + 0xb84, 0x1000, { locked: bit(0, 'ro') });
export const lanesOfPair = (pair: number): number => 0b11 << (2 * pair);

/** In the PHY's own GRF. */
export const POWER_UP = masked(4, 13);
export const RECEIVE_LFPS = masked(4, 14);

/** In the USB GRF: the inputs of each DWC3 that give it a SuperSpeed port, or clock it from its USB 2 PHY instead. */
export const portConfigOf = (index: number) => masked(0x1c + 0x18 * index, 0, 16);
export const PortConfig = { superSpeed: 0x1100, usb2Only: 0x0188 } as const;
export const portDisabledOf = (index: number) => masked(portConfigOf(index).offset, 3);
