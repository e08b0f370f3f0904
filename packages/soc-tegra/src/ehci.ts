import type { Driver } from '@sdk/core';
import { tegraEhciDriver, tegraUsbPhyDriver } from '@sdk/ehci-tegra';
import { TegraEhciModel } from '@sdk/ehci-tegra/model';
import type { BlockDescription, Subsystem } from '@sdk/sim';
import type { CarChip } from '@sdk/tegra-car';

const SIZE = 0x4000;

/** A controller's clock and its reset have one number, which is the same on every chip. */
const CONTROLLERS = [
  { clock: 'USBD', id: 22, line: 20 },
  { clock: 'USB2', id: 58, line: 21 },
  { clock: 'USB3', id: 59, line: 97 },
] as const;

export interface EhciDescription {
  /** The controllers that the chip has, counted from 0. */
  readonly controllers: readonly (0 | 1 | 2)[];
  /** The number of the clock PLL_U. */
  readonly pllU: number;
}

function blocksOf(chip: CarChip, index: 0 | 1 | 2, pllU: number): BlockDescription[] {
  const [first, own] = [CONTROLLERS[0], CONTROLLERS[index]];
  const base = chip === 'tegra20' ? 0xc500_0000 : 0x7d00_0000;
  const range = { address: base + index * SIZE, size: SIZE };
  const clock = (name: string, id: number) => ({ provider: 'car', id, symbol: `${chip.toUpperCase()}_CLK_${name}` });
  const family = chip === 'tegra20' ? 'nvidia,tegra20-' : 'nvidia,tegra30-';
  const ownFirst = ({ compatible = [] }: Driver) => [
    ...new Set([...compatible.filter((name) => name.startsWith(family)), ...compatible]),
  ];
  const isUtmi = chip !== 'tegra20' || index !== 1;
  return [
    {
      name: `usb${index + 1}`,
      compatible: ownFirst(tegraEhciDriver),
      regs: [range],
      interrupts: [{ line: own.line }],
      clocks: [clock(own.clock, own.id)],
      resets: [{ name: 'usb', provider: 'car', id: own.id }],
    },
    {
      name: `usb${index + 1}-phy`,
      compatible: ownFirst(tegraUsbPhyDriver),
      regs: [range, ...(isUtmi ? [{ label: 'UTMI pads', address: base, size: SIZE }] : [])],
      clocks: [
        { name: 'pll_u', ...clock('PLL_U', pllU) },
        ...(isUtmi ? [{ name: 'utmi-pads', ...clock(first.clock, first.id) }] : []),
      ],
      resets: isUtmi ? [{ name: 'utmi-pads', provider: 'car', id: first.id }] : [],
    },
  ];
}

/** The USB 2 controllers and their PHYs, from Tegra20 to Tegra210. */
export function usb2Controllers(chip: CarChip, { controllers, pllU }: EhciDescription): Subsystem {
  return {
    blocks: controllers.flatMap((index) => blocksOf(chip, index, pllU)),
    drivers: [tegraEhciDriver, tegraUsbPhyDriver],
    build(sim) {
      const model = new TegraEhciModel(
        chip === 'tegra20' ? 'tegra20' : 'tegra30',
        controllers.map((index) => ({
          index,
          controller: sim.block(`usb${index + 1}`),
          phy: sim.block(`usb${index + 1}-phy`),
        })),
      );
      return (carrier) => model.attach(carrier);
    },
  };
}
