import type { ChipDescription, Subsystem } from '@sdk/sim';
import { pcie as imx6Pcie } from './imx6/pcie.js';
import * as imx6 from './imx6/system.js';
import { usb as imx6Usb } from './imx6/usb.js';
import { pcie as imx8mmPcie } from './imx8mm/pcie.js';
import * as imx8mm from './imx8mm/system.js';
import { usb as imx8mmUsb } from './imx8mm/usb.js';
import { pcie as imx8mpPcie } from './imx8mp/pcie.js';
import * as imx8mp from './imx8mp/system.js';
import { usb as imx8mpUsb } from './imx8mp/usb.js';

// The pins come first, since Linux applies a device's pin state before it sets its clocks.
const chip = (name: string, pins: typeof imx6.quadPins, ...subsystems: Subsystem[]): ChipDescription => ({
  name,
  compatible: [`fsl,${name}`],
  knownCompatibles: /^fsl,imx(6q|6qp|6dl|8mm|8mp)-(ccm|src|gpc|iomuxc|gpio|hsio-blk-ctrl|dwc3|usb|pcie|pcie-phy)$/,
  memoryBase: name.startsWith('imx6') ? 0x1000_0000 : 0x4000_0000,
  gpioLineNames: pins.gpioLineNames,
  subsystems: [pins.subsystem, ...subsystems],
});

/** The i.MX6 Quad (and Dual), QuadPlus and DualLite (and Solo), and the i.MX8M Mini and Plus. */
export const chips: readonly ChipDescription[] = [
  chip('imx6q', imx6.quadPins, imx6.system, imx6Usb, imx6Pcie),
  chip('imx6qp', imx6.quadPins, imx6.system, imx6Usb, imx6Pcie),
  chip('imx6dl', imx6.dualLitePins, imx6.system, imx6Usb, imx6Pcie),
  chip('imx8mm', imx8mm.pins, imx8mm.system, imx8mmUsb, imx8mmPcie),
  chip('imx8mp', imx8mp.pins, imx8mp.system, imx8mp.hsio, imx8mpUsb, imx8mpPcie),
];
