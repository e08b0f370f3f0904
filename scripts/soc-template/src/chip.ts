import { ClockTableModel } from '@sdk/clock/model';
import { genericEhciDriver } from '@sdk/ehci';
import { RegisterFile, type ChipDescription } from '@sdk/sim';
import { clocksDriver } from './driver/clocks.js';
import { phyDriver } from './driver/phy.js';
import { buildHost } from './model/host.js';
import { buildPhy } from './model/phy.js';
import { CLOCKS } from './registers.js';

/** What is on the silicon, from its manual. Trees are checked against this, and never consulted to build it. */
export const chip: ChipDescription = {
  name: 'acme100',
  compatible: ['example,acme100'],
  subsystems: [
    {
      blocks: [
        {
          name: 'clocks',
          compatible: ['example,acme100-clocks'],
          regs: [{ address: 0x1000_0000, size: 0x100 }],
          constants: { '#clock-cells': 1 },
        },
        {
          name: 'usb-phy',
          compatible: ['example,acme100-usb-phy'],
          regs: [{ address: 0x1001_0000, size: 0x100 }],
          clocks: [{ name: 'ref', provider: 'clocks', id: 3, symbol: 'CLK_USB_REF' }],
        },
        {
          name: 'ehci',
          compatible: ['example,acme100-ehci'],
          regs: [{ address: 0x1002_0000, size: 0x100 }],
          interrupts: [{ line: 40 }],
          clocks: [{ provider: 'clocks', id: 4, symbol: 'CLK_USB_BUS' }],
        },
      ],
      drivers: [clocksDriver, phyDriver, genericEhciDriver],
      build(sim) {
        const [clocks, registers] = [sim.block('clocks'), new RegisterFile()];
        new ClockTableModel(clocks, registers, CLOCKS);
        clocks.map(0, registers);
        return buildHost(sim.block('ehci'), buildPhy(sim.block('usb-phy')));
      },
    },
  ],
};
