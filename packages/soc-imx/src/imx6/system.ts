import type { Subsystem } from '@sdk/sim';
import { assignClocks } from '../ccm/assign.js';
import { buildImx6Clocks } from '../ccm/imx6-model.js';
import { imx6CcmDriver } from '../ccm/imx6.js';
import { imx6GpcDriver } from '../gpc/imx6-driver.js';
import { IMX6DL_PADS, IMX6Q_PADS } from '../pins/pads.js';
import { pins } from '../pins/subsystem.js';
import { ANATOP, CCM, GPC } from '../wires.js';

export const system: Subsystem = {
  blocks: [
    {
      name: CCM,
      compatible: ['fsl,imx6q-ccm'],
      regs: [{ address: 0x20c_4000, size: 0x4000 }],
      constants: { '#clock-cells': 1 },
    },
    { name: ANATOP, compatible: ['fsl,imx6q-anatop'], regs: [{ address: 0x20c_8000, size: 0x1000 }] },
    {
      name: GPC,
      compatible: ['fsl,imx6q-gpc'],
      regs: [{ address: 0x20d_c000, size: 0x4000 }],
      constants: { '#interrupt-cells': 3 },
    },
  ],
  drivers: [imx6CcmDriver, imx6GpcDriver],
  beforeProbe: assignClocks,
  build: buildImx6Clocks,
};

const layout = {
  pinCount: 216,
  iomuxc: { address: 0x20e_0000, size: 0x4000 },
  gpr: { compatible: 'fsl,imx6q-iomuxc-gpr', address: 0x20e_0000, size: 0x38 },
  gpio: { address: 0x209_c000, size: 0x4000, line: 66 },
};

// The same pads, with their registers in another order.
export const quadPins = pins({ ...layout, chip: 'imx6q', table: IMX6Q_PADS });
export const dualLitePins = pins({ ...layout, chip: 'imx6dl', table: IMX6DL_PADS });
