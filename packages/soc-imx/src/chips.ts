import type { ChipDescription } from '@sdk/sim';
import { pcie as imx6Pcie } from './imx6/pcie.js';
import { system as imx6System } from './imx6/system.js';
import { usb as imx6Usb } from './imx6/usb.js';
import { pcie as imx8mmPcie } from './imx8mm/pcie.js';
import { system as imx8mmSystem } from './imx8mm/system.js';
import { usb as imx8mmUsb } from './imx8mm/usb.js';
import { pcie as imx8mpPcie } from './imx8mp/pcie.js';
import { system as imx8mpSystem } from './imx8mp/system.js';
import { usb as imx8mpUsb } from './imx8mp/usb.js';

const imx6 = (name: string): ChipDescription => ({
  name,
  compatible: [`fsl,${name}`],
  memoryBase: 0x1000_0000,
  subsystems: [imx6System, imx6Usb, imx6Pcie],
});

const imx8m = (name: string, subsystems: ChipDescription['subsystems']): ChipDescription => ({
  name,
  compatible: [`fsl,${name}`],
  memoryBase: 0x4000_0000,
  subsystems,
});

/** The i.MX6 Quad (and Dual), QuadPlus and DualLite (and Solo), and the i.MX8M Mini and Plus. */
export const chips: readonly ChipDescription[] = [
  imx6('imx6q'),
  imx6('imx6qp'),
  imx6('imx6dl'),
  imx8m('imx8mm', [imx8mmSystem, imx8mmUsb, imx8mmPcie]),
  imx8m('imx8mp', [imx8mpSystem, imx8mpUsb, imx8mpPcie]),
];
