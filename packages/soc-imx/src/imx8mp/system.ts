import type { Subsystem } from '@sdk/sim';
import { CCM, GPC, GPR, HSIO_BLK_CTRL, SRC } from '../wires.js';

export const system: Subsystem = {
  blocks: [
    { name: CCM, compatible: ['fsl,imx8mp-ccm'], regs: [{ address: 0x3038_0000, size: 0x1_0000 }] },
    { name: GPR, compatible: ['fsl,imx8mp-iomuxc-gpr'], regs: [{ address: 0x3034_0000, size: 0x1_0000 }] },
    { name: SRC, compatible: ['fsl,imx8mp-src'], regs: [{ address: 0x3039_0000, size: 0x1_0000 }] },
    {
      name: GPC,
      compatible: ['fsl,imx8mp-gpc'],
      regs: [{ address: 0x303a_0000, size: 0x1000 }],
      outputOf: ({ provider }) => provider.u32('reg'),
    },
    { name: HSIO_BLK_CTRL, compatible: ['fsl,imx8mp-hsio-blk-ctrl'], regs: [{ address: 0x32f1_0000, size: 0x24 }] },
  ],
  drivers: [],
  build() {},
};
