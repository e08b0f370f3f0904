import type { BlockDescription, Subsystem, WireDescription } from '@sdk/sim';
import { comboPhyDriver } from './driver/combo-phy.js';
import { pcieDriver } from './driver/pcie.js';
import { pcie3PhyDriver } from './driver/pcie3-phy.js';
import { ComboPhyModel } from './model/combo-phy.js';
import type { LaneSource } from './model/lane-source.js';
import { PcieModel } from './model/pcie.js';
import { Pcie3PhyModel } from './model/pcie3-phy.js';
import { familyOf, isFullChip, type Family, type Soc } from './soc.js';
import { COMBO_PHYS, PCIE3_PHY, PCIE3_PHY_ADDRESS, PCIE_CONTROLLERS, type ComboPhy } from './tables/pcie.js';
import { rk356x, rk3588 } from './wires.js';

type Wires = Partial<Record<'clocks' | 'resets' | 'powerDomains', WireDescription[]>>;

const controllerOn3568 = (stem: 'PCIE20' | 'PCIE30X1' | 'PCIE30X2'): Wires => ({
  clocks: [
    rk356x.clock(`ACLK_${stem}_MST`, 'aclk_mst'),
    rk356x.clock(`ACLK_${stem}_SLV`, 'aclk_slv'),
    rk356x.clock(`ACLK_${stem}_DBI`, 'aclk_dbi'),
    rk356x.clock(`PCLK_${stem}`, 'pclk'),
    rk356x.clock(`CLK_${stem}_AUX_NDFT`, 'aux'),
  ],
  resets: [rk356x.reset(`SRST_${stem}_POWERUP`)],
  powerDomains: [rk356x.domain('RK3568_PD_PIPE')],
});

const controllerOn3588 = (stem: '4L' | '2L' | '1L0' | '1L1' | '1L2', number: 0 | 1 | 2 | 3 | 4): Wires => ({
  clocks: [
    rk3588.clock(`ACLK_PCIE_${stem}_MSTR`, 'aclk_mst'),
    rk3588.clock(`ACLK_PCIE_${stem}_SLV`, 'aclk_slv'),
    rk3588.clock(`ACLK_PCIE_${stem}_DBI`, 'aclk_dbi'),
    rk3588.clock(`PCLK_PCIE_${stem}`, 'pclk'),
    rk3588.clock(`CLK_PCIE_AUX${number}`, 'aux'),
    rk3588.clock(`CLK_PCIE${stem}_PIPE`, 'pipe'),
  ],
  resets: [rk3588.reset(`SRST_PCIE${number}_POWER_UP`, 'pwr'), rk3588.reset(`SRST_P_PCIE${number}`, 'pipe')],
  powerDomains: [rk3588.domain('RK3588_PD_PCIE')],
});

/** In the order of `PCIE_CONTROLLERS`. */
const controllerWires = (family: Family): Wires[] =>
  family === 'rk3568'
    ? (['PCIE20', 'PCIE30X1', 'PCIE30X2'] as const).map(controllerOn3568)
    : (
        [
          ['4L', 0],
          ['2L', 1],
          ['1L0', 2],
          ['1L1', 3],
          ['1L2', 4],
        ] as const
      ).map(([stem, number]) => controllerOn3588(stem, number));

const comboWires = (family: Family, { index }: ComboPhy): Wires =>
  family === 'rk3568'
    ? {
        clocks: [rk356x.pmuClock(`CLK_PCIEPHY${index}_REF`, 'ref'), rk356x.clock(`PCLK_PIPEPHY${index}`, 'apb')],
        resets: [rk356x.reset(`SRST_PIPEPHY${index}`, 'phy')],
      }
    : {
        clocks: [
          rk3588.clock(`CLK_REF_PIPE_PHY${index}`, 'ref'),
          rk3588.clock(`PCLK_PCIE_COMBO_PIPE_PHY${index}`, 'apb'),
        ],
        resets: [rk3588.reset(`SRST_REF_PIPE_PHY${index}`, 'phy')],
      };

const pcie3Block = (family: Family): BlockDescription => ({
  name: PCIE3_PHY,
  compatible: [`rockchip,${family}-pcie3-phy`],
  regs: [{ address: PCIE3_PHY_ADDRESS[family], size: 0x2_0000 }],
  clocks: [
    family === 'rk3568' ? rk356x.clock('PCLK_PCIE30PHY', 'pclk') : rk3588.clock('PCLK_PCIE_COMBO_PIPE_PHY', 'pclk'),
  ],
  resets: [family === 'rk3568' ? rk356x.reset('SRST_PCIE30PHY', 'phy') : rk3588.reset('SRST_PCIE30_PHY', 'phy')],
  constants: { '#phy-cells': 0 },
});

/** The combo PHYs, the PCIe 3 PHY and the PCIe controllers. */
export function pcie(soc: Soc): Subsystem {
  const family = familyOf(soc);
  const isHere = ({ isOnFullChip }: { readonly isOnFullChip?: boolean }) => isFullChip(soc) || !isOnFullChip;
  const wires = controllerWires(family);
  const controllers = PCIE_CONTROLLERS[family].map((each, index) => ({ ...each, wires: wires[index] })).filter(isHere);
  const comboPhys = COMBO_PHYS[family].filter(isHere);

  const comboBlocks = comboPhys.map((phy) => ({
    name: phy.name,
    compatible: [`rockchip,${family}-naneng-combphy`],
    regs: [{ address: phy.address, size: 0x100 }],
    constants: { '#phy-cells': 1 },
    ...comboWires(family, phy),
    takesWiresInAnyOrder: true,
  }));
  const controllerBlocks = controllers.map((controller) => ({
    name: controller.name,
    compatible: [...new Set([`rockchip,${family}-pcie`, 'rockchip,rk3568-pcie'])],
    // "config" is wherever in the aperture the driver puts it.
    regs: [
      { name: 'dbi', address: controller.dbi, size: 0x40_0000 },
      { name: 'apb', address: controller.apb, size: 0x1_0000 },
    ],
    interrupts: [{ name: 'legacy', line: controller.legacy }],
    ...controller.wires,
    takesWiresInAnyOrder: true,
  }));

  return {
    blocks: [...comboBlocks, ...(isFullChip(soc) ? [pcie3Block(family)] : []), ...controllerBlocks],
    drivers: [comboPhyDriver, pcie3PhyDriver, pcieDriver(family)],
    build(sim) {
      const sources = new Map<string, LaneSource>(
        comboPhys.map((phy) => [phy.name, new ComboPhyModel(sim.block(phy.name), phy)]),
      );
      const pcie3 = isFullChip(soc) ? new Pcie3PhyModel(sim.block(PCIE3_PHY), family) : undefined;
      if (pcie3) sources.set(PCIE3_PHY, pcie3);
      const models = controllers.map((each) => new PcieModel(sim.block(each.name), family, each, sources));
      return (carrier) => {
        for (const model of [pcie3, ...models]) model?.attach(carrier);
      };
    },
  };
}
