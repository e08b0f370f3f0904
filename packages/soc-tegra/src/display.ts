import type { BlockDescription, Subsystem, WireDescription } from '@sdk/sim';
import { displayControllerDriver, dsiDriver, hdmiDriver, mipiCalibrationDriver } from '@sdk/tegra-display';
import { pwmBacklightDriver, simplePanelDriver } from '@sdk/tegra-display';
import { DsiModel, MipiCalibrationModel } from '@sdk/tegra-display/model';

const CLIENT_SIZE = 0x4_0000;

interface DisplayChip {
  /** The first names the clock macros. Trees of the others may use its compatibles or their own. */
  readonly chips: readonly [string, ...string[]];
  readonly hasHdmi: boolean;
  /** The calibration mask of each DSI host's pads, on the chips whose hosts Linux drives. */
  readonly dsiPads?: readonly number[];
}

/** What is off the chip, and the same on every Tegra. */
export const panels: Subsystem = { blocks: [], drivers: [simplePanelDriver, pwmBacklightDriver], build: () => {} };

/** The display controllers and outputs under host1x, from Tegra20 to Tegra210. */
export function display({ chips, hasHdmi, dsiPads = [] }: DisplayChip): Subsystem {
  const clock = (macro: string, id: number, name?: string): WireDescription => ({
    name,
    provider: 'car',
    id,
    symbol: `${chips[0].toUpperCase()}_CLK_${macro}`,
  });
  // Each has its first clock and its reset at one number.
  const client = (kind: string, address: number, macro: string, id: number) => ({
    compatible: chips.map((chip) => `nvidia,${chip}-${kind}`),
    regs: [{ address, size: CLIENT_SIZE }],
    clocks: [clock(macro, id)],
    resets: [{ name: kind, provider: 'car', id }],
  });

  const heads = [0, 1].map((head) => ({
    name: `dc${head}`,
    ...client('dc', 0x5420_0000 + head * CLIENT_SIZE, `DISP${head + 1}`, 27 - head),
    interrupts: [{ line: 73 + head }],
    constants: { 'nvidia,head': head },
  }));
  const hdmi = { name: 'hdmi', ...client('hdmi', 0x5428_0000, 'HDMI', 51), interrupts: [{ line: 75 }] };
  const mipi = {
    name: 'mipi',
    compatible: chips.map((chip) => `nvidia,${chip}-mipi`),
    regs: [{ address: 0x700e_3000, size: 0x100 }],
    clocks: [clock('MIPI_CAL', 56)],
    constants: { '#nvidia,mipi-calibrate-cells': 1 },
  };
  const hosts = dsiPads.map((mask, index) => {
    const macro = index === 0 ? 'DSIA' : 'DSIB';
    const host = client('dsi', 0x5430_0000 + index * 0x10_0000, macro, index === 0 ? 48 : 82);
    const clocks = [...host.clocks, clock(`${macro}LP`, 147 + index, 'lp')];
    return { mask, block: { ...host, name: macro.toLowerCase(), clocks, supplies: { 'avdd-dsi-csi': 1_200_000 } } };
  });

  const blocks: BlockDescription[] = [...heads, ...(hasHdmi ? [hdmi] : [])];
  if (hosts.length > 0) blocks.push(mipi, ...hosts.map(({ block }) => block));
  return {
    blocks,
    drivers: [displayControllerDriver, hdmiDriver, ...(hosts.length > 0 ? [mipiCalibrationDriver, dsiDriver] : [])],
    build(sim) {
      if (hosts.length === 0) return undefined;
      const calibration = new MipiCalibrationModel(sim.block(mipi.name));
      const models = hosts.map(({ block, mask }) => new DsiModel(sim.block(block.name), { calibration, mask }));
      return (carrier) => models.forEach((model) => model.attach(carrier));
    },
  };
}
