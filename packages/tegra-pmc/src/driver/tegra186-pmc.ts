import { getClock } from '@sdk/clock';
import { DeviceError, driverWithVariants, getRange, mapRegisters, type Device, type Driver } from '@sdk/core';
import { WAKE_CTRL } from '../registers.js';
import { TEGRA186_VARIANTS } from '../tegra186-variants.js';
import { provideWakeInterrupts } from './outputs.js';

/** Linux maps it before any probe, and has no device to probe if it could not. */
function mapFirstRange(device: Device): void {
  try {
    getRange(device);
  } catch (error) {
    throw DeviceError.is(error) && error.finding ? DeviceError.of('ENODEV', error.finding) : error;
  }
  mapRegisters(device);
}

/** The power management controller from Tegra186 on, which is the parent of the interrupts that can wake the chip. */
export const tegra186PmcDriver: Driver = driverWithVariants({
  name: 'tegra186-pmc',
  kconfig: { symbols: ['SOC_TEGRA_PMC'] },
  variants: Object.fromEntries(Object.entries(TEGRA186_VARIANTS).map(([chip, each]) => [`nvidia,${chip}-pmc`, each])),
  probe(device, variant) {
    mapFirstRange(device);
    const wake = mapRegisters(device, 'wake');
    mapRegisters(device, 'aotag');
    if (getRange(device, { name: 'scratch', optional: true })) mapRegisters(device, 'scratch');
    getClock(device, { name: 'pclk', optional: true });
    wake.modify(WAKE_CTRL, { invertsInterrupt: Number(device.node?.has('nvidia,invert-interrupt') ?? false) });
    provideWakeInterrupts(device, variant);
  },
});
