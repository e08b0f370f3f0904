import { DeviceError, getRange, gicInterrupt, provideInterrupts, type Driver } from '@sdk/core';

const LINES_PER_BANK = 32;

/**
 * The interrupt controller that Tegra20 to Tegra210 have in front of the GIC. It has a bank of lines for each
 * entry of `reg`, and passes them on unchanged. Its masks matter only for waking a CPU, and are not modelled.
 */
export const legacyInterruptDriver: Driver = {
  name: 'tegra-ictlr',
  kconfig: { symbols: ['ARCH_TEGRA'] },
  compatible: ['nvidia,tegra20-ictlr', 'nvidia,tegra30-ictlr', 'nvidia,tegra210-ictlr'],
  probe(device) {
    getRange(device);
    let banks = 1;
    while (getRange(device, { index: banks, optional: true })) banks++;

    provideInterrupts(device, ({ args }) => {
      const [kind, line = 0] = args;
      if (kind !== 0)
        throw new DeviceError('EINVAL', 'it passes on only GIC_SPI; others need the GIC as their interrupt-parent');
      if (line < banks * LINES_PER_BANK) return gicInterrupt(args);
      const message = `SPI ${line} is past the ${banks * LINES_PER_BANK} lines of the ${banks} banks in its reg`;
      if (line >= banksOnChip(device.compatible) * LINES_PER_BANK) throw new DeviceError('EINVAL', message);
      throw DeviceError.of('EINVAL', {
        id: 'resource-not-listed',
        message,
        at: device.node && { node: device.node, property: 'reg' },
        fix: `list all ${banksOnChip(device.compatible)} banks in reg`,
      });
    });
  },
};

export function banksOnChip(compatible: readonly string[]): number {
  if (compatible.includes('nvidia,tegra210-ictlr')) return 6;
  return compatible.includes('nvidia,tegra30-ictlr') ? 5 : 4;
}
