import { chipIdeaSubsystem, type PortDescription } from '../chipidea/subsystem.js';
import { clock, domain } from './wires.js';

function port(number: 1 | 2): PortDescription {
  const address = 0x32e3_0000 + number * 0x1_0000;
  const usbmisc = {
    name: `usbmisc${number}`,
    compatible: ['fsl,imx8mm-usbmisc', 'fsl,imx7d-usbmisc'],
    regs: [{ address: address + 0x200, size: 0x200 }],
    constants: { '#index-cells': 1 },
  };
  return {
    controller: {
      name: `usbotg${number}`,
      compatible: ['fsl,imx8mm-usb', 'fsl,imx7d-usb', 'fsl,imx27-usb'],
      regs: [{ address, size: 0x200 }],
      interrupts: [{ line: 39 + number }],
      clocks: [clock('USB1_CTRL_ROOT')],
      unlistedClocks: [clock('USB_PHY_REF', 'phy_ref')],
      powerDomains: [domain('hsiomix')],
    },
    canBeDevice: true,
    usbmisc: [usbmisc, 0],
    phy: { domain: domain(`otg${number}`) },
    pads: `USB${number}_OTG`,
  };
}

export const usb = chipIdeaSubsystem([port(1), port(2)]);
