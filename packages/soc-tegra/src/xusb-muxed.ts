import type { BlockDescription } from '@sdk/sim';
import { carClock, powerGate } from './car-wires.js';
import { xusbCompatible } from './xusb.js';

type Chip = 'tegra124' | 'tegra210';

/** The pad controller of Tegra124 and Tegra210, before what only the later one has. */
export const padctlBlock = (chip: Chip) =>
  ({
    name: 'xusb-padctl',
    compatible: xusbCompatible(chip, 'xusb-padctl'),
    regs: [{ label: 'padctl', address: 0x7009_f000, size: 0x1000 }],
    resets: [{ label: 'padctl', provider: 'car', id: 142 }],
  }) satisfies BlockDescription;

type HostClock = 'XUSB_FALCON_SRC' | 'XUSB_SS_SRC' | 'XUSB_HS_SRC' | 'XUSB_FS_SRC' | 'PLL_U_480M' | 'CLK_M' | 'PLL_E';

/** The host controller of Tegra124 and Tegra210. Its driver names each clock after its macro. */
export function hostBlock(chip: Chip, clocks: Readonly<Record<HostClock, number>>): BlockDescription {
  return {
    name: 'xusb-host',
    compatible: xusbCompatible(chip, 'xusb'),
    regs: [
      { label: 'hcd', address: 0x7009_0000, size: 0x8000 },
      { label: 'fpci', address: 0x7009_8000, size: 0x1000 },
      { label: 'ipfs', address: 0x7009_9000, size: 0x1000 },
    ],
    interrupts: [
      { label: 'host', line: 39 },
      { label: 'mailbox', line: 40 },
    ],
    clocks: Object.entries({ XUSB_HOST: 89, XUSB_SS: 156, ...clocks }).map(([symbol, id]) => ({
      ...carClock(chip, symbol.toLowerCase(), symbol, id),
      // Only on Tegra124 does the driver scale the SuperSpeed clock.
      isUnused: chip === 'tegra210' && ['XUSB_SS_SRC', 'PLL_U_480M', 'CLK_M'].includes(symbol),
    })),
    resets: [
      { name: 'xusb_host', provider: 'car', id: 89 },
      { name: 'xusb_ss', provider: 'car', id: 156 },
    ],
    powerDomains: [powerGate('xusb_host', 'xusbc'), powerGate('xusb_ss', 'xusba')],
  };
}
