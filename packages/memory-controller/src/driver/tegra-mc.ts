import { getClock } from '@sdk/clock';
import { driverWithVariants, getInterrupt, mapRegisters, requestInterrupt, siteOf } from '@sdk/core';
import type { Device, Driver, Finding } from '@sdk/core';
import { hotResetClientsOf, type HotResetChip } from '../hot-reset-clients.js';
import { provideMemoryController } from '../registry.js';
import { provideHotResets } from './hot-reset.js';
import { refusedTimings } from './timings.js';

/** The memory controller of Tegra20 to Tegra210, whose reset lines are its clients' hot resets. */
export const tegraMcDriver: Driver = driverWithVariants<HotResetChip>({
  name: 'tegra-mc',
  kconfig: { symbols: ['TEGRA_MC'], needsChip: true },
  variants: {
    'nvidia,tegra20-mc-gart': 'tegra20',
    'nvidia,tegra30-mc': 'tegra30',
    'nvidia,tegra114-mc': 'tegra114',
    'nvidia,tegra124-mc': 'tegra124',
    'nvidia,tegra132-mc': 'tegra124',
    'nvidia,tegra210-mc': 'tegra210',
  },
  pinnedByConsumers: true,
  probe(device, chip) {
    const regs = mapRegisters(device);
    if (chip !== 'tegra20') getClock(device, { name: 'mc', optional: true });
    const refusal = device.node && refusedTimings(device.node);
    if (refusal) throw refusal;
    claimErrorInterrupt(device);
    provideHotResets(device, regs, chip);
    provideMemoryController(device);
  },
  audit: lateFlushes,
});

/** No model raises it, but the probe fails without it, and nobody else may have the line. */
export function claimErrorInterrupt(device: Device): void {
  requestInterrupt(device, getInterrupt(device), () => false);
}

/** A power domain asserts its resets as they are listed, so a client's flush must come before its module's reset. */
function* lateFlushes({ node: controller, kernel }: Device, chip: HotResetChip): Iterable<Finding> {
  const clients = hotResetClientsOf(chip);
  for (const node of controller?.tree.nodesByProperty().get('resets') ?? []) {
    if (node.parent?.name !== 'powergates') continue;
    const resets = kernel.topology.linksOf(node).filter(({ property }) => property === 'resets');
    for (const flush of resets) {
      const client = flush.provider === controller ? clients[flush.args[0] ?? 0] : undefined;
      const module = resets.find(({ provider, args }) => provider !== controller && args[0] === client?.moduleReset);
      if (!client || !module || module.index > flush.index) continue;
      yield {
        id: 'hot-reset-after-module-reset',
        severity: 'warning',
        message: `power domain ${node.name} resets its module before it flushes memory client ${client.name}, so DMA in flight can corrupt memory`,
        at: siteOf(node, flush),
        fix: `list the resets of ${controller?.name} first`,
      };
      break;
    }
  }
}
