// The system blocks of the i.MX8M Mini and Plus are at the same addresses, and differ in their tables.
import type { ClockTable } from '@sdk/clock';
import type { ResetTable } from '@sdk/reset';
import { driveResets } from '@sdk/reset/model';
import type { Subsystem } from '@sdk/sim';
import { assignClocks } from './ccm/assign.js';
import { imx8mCcmDriver } from './ccm/imx8m-driver.js';
import { buildImx8mClocks } from './ccm/imx8m-model.js';
import { gpcDriver } from './gpc/driver.js';
import { buildGpc } from './gpc/model.js';
import type { Gpc } from './gpc/registers.js';
import type { PadTable } from './pins/pads.js';
import { pins } from './pins/subsystem.js';
import { addRegisterFile } from './register-files.js';
import { PCIE_RCR, srcDriver } from './reset-controller.js';
import { ANATOP, CCM, GPC, SRC } from './wires.js';

interface Imx8m {
  readonly chip: 'imx8mm' | 'imx8mp';
  /** What the anatop's DIGPROG register reads as. */
  readonly chipId: number;
  readonly clocks: ClockTable['clocks'];
  readonly clockCount: number;
  /** With the compatible that its driver matches, and what PCIe's register holds at power-on. */
  readonly src: ResetTable & { readonly compatible: string; readonly pcieAtReset: number };
  readonly gpc: Gpc;
}

const range = (address: number) => ({ address, size: 0x1_0000 });

export const imx8mSystem = ({ chip, chipId, clocks, clockCount, src, gpc }: Imx8m): Subsystem => ({
  blocks: [
    { name: ANATOP, compatible: [`fsl,${chip}-anatop`], regs: [range(0x3036_0000)] },
    { name: CCM, compatible: [`fsl,${chip}-ccm`], regs: [range(0x3038_0000)], constants: { '#clock-cells': 1 } },
    {
      name: SRC,
      compatible: [`fsl,${chip}-src`, src.compatible],
      regs: [range(0x3039_0000)],
      constants: { '#reset-cells': 1 },
    },
    {
      name: GPC,
      compatible: [`fsl,${chip}-gpc`],
      regs: [range(0x303a_0000)],
      outputOf: ({ provider }) => provider.u32('reg'),
    },
  ],
  drivers: [
    imx8mCcmDriver(chip, clocks, clockCount),
    srcDriver(src.compatible, src),
    gpcDriver(`fsl,${chip}-gpc`, gpc),
  ],
  beforeProbe: assignClocks,
  build(sim) {
    buildImx8mClocks(sim, clocks, chipId);
    buildGpc(sim.block(GPC), gpc);
    const resets = addRegisterFile(sim, SRC, { initial: { [PCIE_RCR]: src.pcieAtReset } });
    driveResets(sim.block(SRC), resets, src);
    sim.block(SRC).map(0, resets);
  },
});

export const imx8mPins = (chip: Imx8m['chip'], table: PadTable, pinCount: number) =>
  pins({
    chip,
    table,
    pinCount,
    iomuxc: range(0x3033_0000),
    gpr: { ...range(0x3034_0000), compatible: `fsl,${chip}-iomuxc-gpr` },
    gpio: { ...range(0x3020_0000), line: 64 },
  });
