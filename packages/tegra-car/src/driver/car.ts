import { ClockSource, nameClockGlobally, provideClocks } from '@sdk/clock';
import { DeviceError, driverWithVariants, getRange, mapRange } from '@sdk/core';
import type { Device, Driver, RegisterWindow } from '@sdk/core';
import { provideResets } from '@sdk/reset';
import type { CarChip } from '../clock-ids.js';
import { lineIn, RESET_BANKS } from '../registers.js';
import { carVariant, clockNamed, type CarVariant } from '../variants.js';
import { CarClocks } from './clocks.js';

/** Root properties that only the trees of NVIDIA's own kernel have. */
const VENDOR_MARKS = ['nvidia,dtsfilename', 'nvidia,dtbbuildtime', 'nvidia,boardids', 'nvidia,proc-boardid'];

/** Of the clocks that Linux registers with no device's name, those that a driver here asks for. */
const GLOBAL_NAMES: Readonly<Record<CarChip, readonly string[]>> = {
  tegra20: ['clk_m', 'fuse', 'pclk', 'pll_u', 'pll_e', 'pex', 'afi'],
  tegra30: ['clk_m', 'fuse', 'pclk', 'pll_u', 'pll_e'],
  tegra114: ['clk_m', 'fuse', 'pclk', 'pll_u'],
  tegra124: ['clk_m', 'fuse', 'pclk', 'pll_u', 'pll_e'],
  tegra210: ['clk_m', 'fuse', 'pclk', 'pll_u', 'pll_e'],
};

/** The clock-and-reset controller of Tegra20 to Tegra210. */
export const carDriver: Driver = driverWithVariants<CarChip>({
  name: 'tegra-car',
  kconfig: { symbols: [], needsChip: true },
  variants: {
    'nvidia,tegra20-car': 'tegra20',
    'nvidia,tegra30-car': 'tegra30',
    'nvidia,tegra114-car': 'tegra114',
    'nvidia,tegra124-car': 'tegra124',
    'nvidia,tegra132-car': 'tegra124',
    'nvidia,tegra210-car': 'tegra210',
  },
  probe(device, chip) {
    const variant = carVariant(chip);
    // Not claimed, since other drivers reach into this range too.
    const regs = mapRange(device, getRange(device));
    const clocks = new CarClocks(device, regs, variant);
    for (const name of variant.keptOn) clocks.named(name).users.use(device.scope);

    // That kernel numbers many more clocks and resets, which are not ours to refuse.
    const isVendorTree = VENDOR_MARKS.some((mark) => device.node?.tree.root.has(mark));
    const names = new Map([...variant.clocks.values()].map(({ id, name }) => [id, name]));
    const vendorClock = new ClockSource(device, 'of the vendor', { setParent: () => {} });
    provideClocks(device, ({ args: [id = 0] }) => {
      const name = names.get(id);
      if (name !== undefined) return clocks.named(name);
      if (isVendorTree) return vendorClock;
      throw new DeviceError('EINVAL', `${chip} has no clock ${id}`);
    });
    for (const name of GLOBAL_NAMES[chip]) nameClockGlobally(device, name, [clockNamed(variant, name).id]);
    provideCarResets(device, regs, variant, isVendorTree);
  },
});

function provideCarResets(device: Device, regs: RegisterWindow, variant: CarVariant, isVendorTree: boolean): void {
  const inBanks = variant.banks * 32;
  const drive = (which: 'set' | 'clear') => (id: number) => {
    if (id >= inBanks) return;
    const line = lineIn(RESET_BANKS, id);
    regs.writeRaw(line[which], line.mask);
  };
  const [assert, deassert] = [drive('set'), drive('clear')];
  provideResets(device, {
    count: isVendorTree ? undefined : inBanks + variant.specialResets,
    assert,
    deassert,
    pulse(id) {
      assert(id);
      device.delay(1);
      deassert(id);
    },
  });
}
