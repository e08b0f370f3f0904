import { p2uDriver, tegraPcieDriver } from '@sdk/pcie-dwc';
import type { TegraPcieChip, TegraPcieController, TegraPcieLane } from '@sdk/pcie-dwc';
import { buildTegraPcie, controllerBlockName, laneBlockName } from '@sdk/pcie-dwc/model';
import type { BlockDescription, Subsystem } from '@sdk/sim';

const GIB = 2 ** 30;
const APPL_SIZE = 0x2_0000;
const LOW_APERTURE_SIZE = 0x200_0000;
const P2U_SIZE = 0x1_0000;

/** A wire's name in the dt-bindings, without the prefix of its kind, and its ID. */
type Wire = readonly [symbol: string, id: number];

export interface ControllerRow extends Omit<TegraPcieController, 'apertures'> {
  /** Where its aperture below 4 GiB starts. */
  readonly low: number;
  readonly high: readonly [address: number, gibibytes: number];
  readonly clock: Wire;
  /** The core's reset. That of the APB has the same name, with `_APB`. */
  readonly reset: readonly [symbol: string, id: number, apbId: number];
  readonly domain: Wire;
}

/** `count` P2Us that follow one another in the address map. */
export function lanesAt(address: number, uphy: string, count: number, first = 0): TegraPcieLane[] {
  return Array.from({ length: count }, (_, at) => ({ uphy, index: first + at, address: address + at * P2U_SIZE }));
}

/** The DesignWare controllers of Tegra194 and Tegra234, and their lanes. */
export function dwcPcie(
  name: TegraPcieChip['name'],
  rows: readonly ControllerRow[],
  lanes: TegraPcieLane[],
): Subsystem {
  const controllers = rows.map((row) => {
    const low = { address: row.low, size: LOW_APERTURE_SIZE };
    return { ...row, apertures: [low, { address: row.high[0], size: row.high[1] * GIB }] as const };
  });
  const chip = { name, controllers, lanes };
  const driver = tegraPcieDriver(chip);
  const wire = (kind: string, [symbol, id]: Wire) => ({
    provider: 'bpmp',
    id,
    symbol: `${name.toUpperCase()}_${kind}_${symbol}`,
  });

  const controllerBlocks = controllers.map((controller): BlockDescription => {
    const [reset, coreId, apbId] = controller.reset;
    return {
      name: controllerBlockName(controller),
      compatible: [...(driver.compatible ?? []), 'snps,dw-pcie', 'snps,dw-pcie-ep'],
      // "config", "atu_dma" and "dbi" are wherever in the aperture the driver puts them.
      regs: [
        { name: 'appl', address: controller.appl, size: APPL_SIZE },
        { name: 'aperture', ...controller.apertures[0] },
      ],
      interrupts: [
        { name: 'intr', line: controller.interrupt },
        { name: 'msi', line: controller.interrupt + 1 },
      ],
      clocks: [{ name: 'core', ...wire('CLK', controller.clock) }],
      resets: [
        { name: 'apb', ...wire('RESET', [`${reset}_APB`, apbId]) },
        { name: 'core', ...wire('RESET', [reset, coreId]) },
      ],
      powerDomains: [wire('POWER_DOMAIN', controller.domain)],
      supplies: { 'vddio-pex-ctl': 1_800_000 },
    };
  });
  const laneBlocks = lanes.map((lane) => ({
    name: laneBlockName(lane),
    compatible: p2uDriver.compatible,
    regs: [{ name: 'ctl', address: lane.address, size: P2U_SIZE }],
    constants: { '#phy-cells': 0 },
  }));
  return {
    blocks: [...controllerBlocks, ...laneBlocks],
    drivers: [driver, p2uDriver],
    build: (sim) => buildTegraPcie(sim, chip),
  };
}
