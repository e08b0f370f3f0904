// What the pad controller of Tegra210 has that the later ones do not.
import { bit, field, register } from '@sdk/core';
import { clampsAt, portMap, VBUS_ID } from './padctl.js';

export const PORT_MAP = portMap(5);

/** Those of the lane muxes, which stand between every SuperSpeed lane and its controller. */
export const MUX_CLAMPS = register('ELPG_PROGRAM_1', 0x24, clampsAt(29));

export const BIAS_PAD_MUX = register('USB2_PAD_MUX', 0x4, { owner: field(19, 18) });

export const ROLE_PINS = VBUS_ID.at(0xc60);

function pllAt(name: string, base: number) {
  return {
    control: register(
      `${name}_CTL1`,
      base,
      { idle: bit(0), sleep: field(2, 1), enable: bit(3), locked: bit(15, 'ro'), multiplier: field(27, 20) },
      { reset: 0b111 },
    ),
    calibration: register(`${name}_CTL2`, base + 0x4, { start: bit(0), done: bit(1, 'ro') }),
    clocks: register(`${name}_CTL4`, base + 0xc, { reference: bit(8), transmit: bit(15) }),
    termination: register(`${name}_CTL8`, base + 0x1c, { start: bit(12), clock: bit(13), done: bit(31, 'ro') }),
  };
}

/** The registers of one SuperSpeed pad's PLL. */
export type PllRegisters = ReturnType<typeof pllAt>;

export const PCIE_PLL = pllAt('UPHY_PLL_P0', 0x360);
export const SATA_PLL = pllAt('UPHY_PLL_S0', 0x860);

/** From the 100 MHz reference: 2.5 GHz for USB and PCIe, and 3 GHz for SATA. */
export const MULTIPLIER = { usb: 25, sata: 30 } as const;
