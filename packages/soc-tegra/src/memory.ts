import { HotResetModel, SmmuModel, StreamIdModel } from '@sdk/memory-controller/model';
import { attachToSmmu, tegra186McDriver, tegraMcDriver, tegraSmmuDriver } from '@sdk/memory-controller/tegra';
import type { HotResetChip, StreamChip } from '@sdk/memory-controller/tegra';
import type { BlockDescription, Subsystem } from '@sdk/sim';
import { emcDriver } from './emc.js';

const CHANNEL_SIZE = 0x1_0000;
const CHANNELS = [
  { address: 0x02c2_0000, count: 4 },
  { address: 0x02b8_0000, count: 4 },
  { address: 0x0170_0000, count: 8 },
].flatMap(({ address, count }) => Array.from({ length: count }, (_, index) => address + index * CHANNEL_SIZE));

/** The memory controller of Tegra20 to Tegra210. Build it after the clock-and-reset controller. */
export function hotResetController(chip: HotResetChip): Subsystem {
  const isEarly = chip === 'tegra20' || chip === 'tegra30';
  return {
    blocks: [
      {
        name: 'mc',
        compatible: tegraMcDriver.compatible,
        regs: [isEarly ? { address: 0x7000_f000, size: 0x400 } : { address: 0x7001_9000, size: 0x1000 }],
        interrupts: [{ line: 77 }],
        constants: { '#reset-cells': 1, '#iommu-cells': chip === 'tegra20' ? 0 : 1 },
      },
    ],
    drivers: [tegraMcDriver],
    build(sim) {
      const masters = { 'xusb-host': 'XUSB_HOST', xudc: 'XUSB_DEV', pcie: 'AFI' };
      new HotResetModel(sim.block('mc'), chip, { car: sim.block('car'), masters });
    },
  };
}

/** An SMMU's instances, each with its address and the SPI of its faults. */
type Instances = readonly (readonly [address: number, interrupt: number])[];

/** The memory controller and the SMMUs behind it, from Tegra186 on. */
export function streamControllers(chip: StreamChip, smmus: Readonly<Record<string, Instances>>): Subsystem {
  const [size, contextBanks] = chip === 'tegra234' ? [0x100_0000, 128] : [0x80_0000, 64];
  const controller: BlockDescription = {
    name: 'mc',
    compatible: tegra186McDriver.compatible,
    regs: [
      { label: 'stream IDs', address: 0x02c0_0000, size: CHANNEL_SIZE },
      { name: 'broadcast', address: 0x02c1_0000, size: CHANNEL_SIZE },
      ...CHANNELS.slice(0, chip === 'tegra186' ? 4 : 16).map((address, index) => ({
        name: `ch${index}`,
        address,
        size: CHANNEL_SIZE,
      })),
    ],
    interrupts: [{ line: 223 }],
    constants: { '#interconnect-cells': 1 },
  };
  const smmuBlocks = Object.entries(smmus).map(([name, instances]): BlockDescription => ({
    name,
    compatible: tegraSmmuDriver.compatible,
    regs: instances.map(([address], index) => ({ label: `instance ${index}`, address, size })),
    interrupts: instances.map(([, line], index) => ({ label: `faults of instance ${index}`, line })),
  }));
  return {
    blocks: [controller, ...smmuBlocks],
    drivers: [tegra186McDriver, emcDriver, tegraSmmuDriver],
    beforeProbe: attachToSmmu,
    build(sim) {
      const model = new StreamIdModel(sim.block('mc'), chip);
      for (const { name } of smmuBlocks) new SmmuModel(sim.block(name), model, { contextBanks });
    },
  };
}
