import { getSyscon, type Driver } from '@sdk/core';
import { provideResetTable, type ResetTable } from '@sdk/reset';

/** SRC_PCIEPHY_RCR, which has every reset of PCIe. USB has none that Linux uses. */
export const PCIE_RCR = 0x2c;

/** The system reset controller of an i.MX8M. */
export const srcDriver = (compatible: string, table: ResetTable): Driver => ({
  name: 'reset_imx7',
  compatible: [compatible],
  kconfig: { symbols: ['RESET_IMX7'] },
  probe: (device) => provideResetTable(device, getSyscon(device, { node: device.requireNode() }), table),
});
