import type { Subsystem } from '@sdk/sim';
import { CCM, GPC, GPR, SRC } from '../wires.js';

export const system: Subsystem = {
  blocks: [
    { name: CCM, compatible: ['fsl,imx8mm-ccm'], regs: [{ address: 0x3038_0000, size: 0x1_0000 }] },
    { name: GPR, compatible: ['fsl,imx8mm-iomuxc-gpr'], regs: [{ address: 0x3034_0000, size: 0x1_0000 }] },
    { name: SRC, compatible: ['fsl,imx8mm-src'], regs: [{ address: 0x3039_0000, size: 0x1_0000 }] },
    {
      name: GPC,
      compatible: ['fsl,imx8mm-gpc'],
      regs: [{ address: 0x303a_0000, size: 0x1000 }],
      outputOf: ({ provider }) => provider.u32('reg'),
    },
  ],
  drivers: [],
  build() {},
};
