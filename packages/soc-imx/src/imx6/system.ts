import type { Subsystem } from '@sdk/sim';
import { ANATOP, CCM, GPR } from '../wires.js';

export const system: Subsystem = {
  blocks: [
    { name: CCM, compatible: ['fsl,imx6q-ccm'], regs: [{ address: 0x20c_4000, size: 0x4000 }] },
    { name: ANATOP, compatible: ['fsl,imx6q-anatop'], regs: [{ address: 0x20c_8000, size: 0x1000 }] },
    { name: GPR, compatible: ['fsl,imx6q-iomuxc-gpr'], regs: [{ address: 0x20e_0000, size: 0x38 }] },
  ],
  drivers: [],
  build() {},
};
