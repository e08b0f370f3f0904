import type { BlockDescription, Subsystem } from '@sdk/sim';
import { familyOf, isFullChip, type Soc } from '../soc.js';
import { rk3588, usb2PhyClock } from '../wires.js';
import { usbdpPhyDriver } from './driver.js';
import { buildUsbdpPhy } from './model.js';
import { ADDRESSES, COMPATIBLE } from './registers.js';

/** The driver enables every clock that is listed, and looks only the reference clock up by name. */
const blockOf = (index: 0 | 1): BlockDescription => ({
  name: `usbdp-phy${index}`,
  compatible: [COMPATIBLE],
  regs: [{ address: ADDRESSES[index] ?? 0, size: 0x1_0000 }],
  clocks: [
    rk3588.clock('CLK_USBDPPHY_MIPIDCPPHY_REF', 'refclk'),
    { label: 'immortal', ...rk3588.clock(`CLK_USBDP_PHY${index}_IMMORTAL`) },
    { label: 'pclk', ...rk3588.clock(`PCLK_USBDPPHY${index}`) },
    { label: 'utmi', ...usb2PhyClock(`usb2phy${index}`) },
  ],
  resets: [
    rk3588.reset(`SRST_USBDP_COMBO_PHY${index}_INIT`, 'init'),
    rk3588.reset(`SRST_USBDP_COMBO_PHY${index}_CMN`, 'cmn'),
    rk3588.reset(`SRST_USBDP_COMBO_PHY${index}_LANE`, 'lane'),
    rk3588.reset(`SRST_USBDP_COMBO_PHY${index}_PCS`, 'pcs_apb'),
    rk3588.reset(`SRST_P_USBDPPHY${index}`, 'pma_apb'),
  ],
  constants: { '#phy-cells': 1 },
});

/** The USB-DP PHYs, which give SuperSpeed to the first two DWC3s of the RK3588, and to the first of the RK3588S. */
export function usbdp(soc: Soc): Subsystem {
  if (familyOf(soc) !== 'rk3588') return { blocks: [], drivers: [], build() {} };
  const blocks = isFullChip(soc) ? [blockOf(0), blockOf(1)] : [blockOf(0)];
  return {
    blocks,
    drivers: [usbdpPhyDriver],
    build: (sim) => blocks.forEach(({ name }, index) => buildUsbdpPhy(sim.block(name), index)),
  };
}
