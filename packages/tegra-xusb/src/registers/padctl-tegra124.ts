// The pad controller of Tegra124 and Tegra132.
import { bit, register, registerArray } from '@sdk/core';
import { clampsAt, perPort, portMap } from './padctl.js';

export const PORT_MAP = portMap(4);

export const PORT_CLAMPS = perPort('ELPG_PROGRAM', 0x1c, (port) => clampsAt(16 + port * 4));
/** Those of the lane muxes, which stand between every SuperSpeed lane and its controller. */
export const MUX_CLAMPS = register('ELPG_PROGRAM', 0x1c, clampsAt(24));

export const USB2_PAD_CTL0 = registerArray(
  'USB2_OTG_PAD_CTL0',
  0xa0,
  4,
  { powerDown: bit(19), secondPowerDown: bit(20), impedancePowerDown: bit(21) },
  { reset: 7 << 19 },
);
export const USB2_PAD_CTL1 = registerArray('USB2_OTG_PAD_CTL1', 0xac, 4, { driverPowerDown: bit(2) }, { reset: 4 });
export const BIAS_PAD = register('USB2_BIAS_PAD_CTL0', 0xb8, { powerDown: bit(12) }, { reset: 1 << 12 });

export const PCIE_PLL = register('IOPHY_PLL_P0_CTL1', 0x40, { run: bit(1), locked: bit(19, 'ro') });
export const PCIE_PLL_CLOCKS = register('IOPHY_PLL_P0_CTL2', 0x44, {
  transmitSelect: bit(4),
  transmit: bit(5),
  reference: bit(6),
});

export const SATA_PLL = register(
  'IOPHY_PLL_S0_CTL1',
  0x138,
  { idle: bit(0), run: bit(1), powerOverride: bit(3), sataMode: bit(24), locked: bit(27, 'ro') },
  { reset: 0b1001 },
);
