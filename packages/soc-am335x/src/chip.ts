import { RegisterBank, type BlockDescription, type ChipDescription } from '@sdk/sim';
import { COMPATIBLE } from './binding.js';
import { intcDriver } from './driver/interrupts.js';
import { musbDriver } from './driver/musb.js';
import { controlDriver, phyDriver } from './driver/phy.js';
import { PortModel } from './model/port.js';
import { wireSocket } from './model/socket.js';
import { PHY_CONTROL } from './registers.js';

function portBlocks(index: number): BlockDescription[] {
  const base = 0x4740_1000 + 0x800 * index;
  return [
    {
      name: `usb${index}`,
      compatible: [COMPATIBLE.musb],
      regs: [
        { name: 'mc', address: base + 0x400, size: 0x400 },
        { name: 'control', address: base, size: 0x200 },
      ],
      interrupts: [{ name: 'mc', line: 18 + index }],
    },
    { name: `usb${index}-phy`, compatible: [COMPATIBLE.phy], regs: [{ address: base + 0x300, size: 0x100 }] },
  ];
}

export const chip: ChipDescription = {
  name: 'am335x',
  compatible: ['ti,am33xx'],
  subsystems: [
    {
      blocks: [
        {
          name: 'intc',
          compatible: [COMPATIBLE.intc],
          regs: [{ address: 0x4820_0000, size: 0x1000 }],
          constants: { '#interrupt-cells': 1 },
        },
        {
          name: 'usb-control',
          compatible: [COMPATIBLE.control],
          regs: [
            { name: 'phy_ctrl', address: 0x44e1_0620, size: 0x10 },
            { name: 'wakeup', address: 0x44e1_0648, size: 4 },
          ],
        },
        ...[0, 1].flatMap(portBlocks),
      ],
      drivers: [intcDriver, controlDriver, phyDriver, musbDriver],
      build(sim) {
        const control = new RegisterBank();
        sim.block('usb-control').map('phy_ctrl', control);
        const ports = PHY_CONTROL.map((register, index) => new PortModel(sim.block(`usb${index}`), control, register));
        return (carrier) => ports.forEach((port) => wireSocket(carrier, port));
      },
    },
  ],
};
