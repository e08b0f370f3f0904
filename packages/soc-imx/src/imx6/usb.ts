import type { BlockDescription } from '@sdk/sim';
import { chipIdeaSubsystem } from '../chipidea/subsystem.js';
import { clock } from './wires.js';

const controller = (name: string, index: number, line: number): BlockDescription => ({
  name,
  compatible: ['fsl,imx6q-usb', 'fsl,imx27-usb'],
  regs: [{ address: 0x218_4000 + index * 0x200, size: 0x200 }],
  interrupts: [{ line }],
  clocks: [clock('USBOH3')],
});

const phy = (number: 1 | 2): BlockDescription => ({
  name: `usbphy${number}`,
  compatible: ['fsl,imx6q-usbphy', 'fsl,imx23-usbphy'],
  regs: [{ address: 0x20c_8000 + number * 0x1000, size: 0x1000 }],
  clocks: [clock(`USBPHY${number}`)],
});

const usbmisc: BlockDescription = {
  name: 'usbmisc',
  compatible: ['fsl,imx6q-usbmisc'],
  regs: [{ address: 0x218_4800, size: 0x200 }],
  constants: { '#index-cells': 1 },
};

export const usb = chipIdeaSubsystem([
  { controller: controller('usbotg', 0, 43), usbmisc: [usbmisc, 0], phy: phy(1), pads: 'USB_OTG', canBeDevice: true },
  { controller: controller('usbh1', 1, 40), usbmisc: [usbmisc, 1], phy: phy(2), pads: 'USB_H1' },
  { controller: controller('usbh2', 2, 41), usbmisc: [usbmisc, 2], phy: 'hsic' },
  { controller: controller('usbh3', 3, 42), usbmisc: [usbmisc, 3], phy: 'hsic' },
]);
