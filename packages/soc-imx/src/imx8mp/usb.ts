import { dwc3Driver } from '@sdk/dwc3';
import type { BlockDescription, Subsystem } from '@sdk/sim';
import { dwc3GlueDriver } from '../usb3/glue-driver.js';
import { buildUsb3Port } from '../usb3/glue-model.js';
import { usb3PhyDriver } from '../usb3/phy-driver.js';
import { clock, hsioDomain } from './wires.js';

/** As the manual and the pads count them. Trees have usb3_0 and usb3_1. */
const PORTS = [1, 2] as const;

function blocksOf(port: 1 | 2): BlockDescription[] {
  const base = 0x3800_0000 + port * 0x10_0000;
  return [
    {
      name: `usb${port}-glue`,
      compatible: ['fsl,imx8mp-dwc3'],
      regs: [
        { label: 'wake-up', address: 0x32f1_00f8 + port * 8, size: 0x8 },
        { label: 'glue', address: base + 0xf_0000, size: 0x20 },
      ],
      interrupts: [{ line: 147 + port }],
      clocks: [clock('HSIO_ROOT', 'hsio'), clock('USB_SUSP', 'suspend')],
      powerDomains: [hsioDomain('USB')],
    },
    {
      name: `usb${port}`,
      compatible: ['snps,dwc3'],
      regs: [{ address: base, size: 0x1_0000 }],
      interrupts: [{ line: 39 + port }],
      clocks: [clock('USB_ROOT', 'bus_early'), clock('USB_CORE_REF', 'ref'), clock('USB_SUSP', 'suspend')],
    },
    {
      name: `usb${port}-phy`,
      compatible: ['fsl,imx8mp-usb-phy', 'fsl,imx8mq-usb-phy'],
      regs: [{ address: base + 0xf_0040, size: 0x40 }],
      clocks: [clock('USB_PHY_ROOT', 'phy')],
      powerDomains: [hsioDomain(`USB_PHY${port}`)],
    },
  ];
}

export const usb: Subsystem = {
  blocks: PORTS.flatMap(blocksOf),
  drivers: [dwc3GlueDriver, dwc3Driver, usb3PhyDriver],
  build(sim) {
    const steps = PORTS.map((port) =>
      buildUsb3Port({
        glue: sim.block(`usb${port}-glue`),
        core: sim.block(`usb${port}`),
        phy: sim.block(`usb${port}-phy`),
        signal: `USB${port}_OTG`,
      }),
    );
    return (carrier) => steps.forEach((attach) => attach(carrier));
  },
};
